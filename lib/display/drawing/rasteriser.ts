// SVG to pixels, by resvg. It is slow to load, so import this file only when a PNG is wanted.
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { initWasm, Resvg } from '@resvg/resvg-wasm';
import { FONT_NAME, fontPath } from './font.js';

const binary = readFileSync(createRequire(import.meta.url).resolve('@resvg/resvg-wasm/index_bg.wasm'));
const fontBuffers = (['400Regular', '700Bold', '400Regular_Italic'] as const).map((one) => readFileSync(fontPath(one)));

let started: Promise<void> | undefined;

/** The user's own code may have started it, and a second start throws. */
const start = (): Promise<void> =>
  (started ??= initWasm(binary).catch((error: Error) => {
    if (!/already initialized/i.test(error.message)) throw error;
  }));

export async function rasterise(svg: string, pixels: number): Promise<Buffer> {
  await start();
  const drawing = new Resvg(svg, {
    background: '#ffffff',
    fitTo: { mode: 'width', value: Math.round(pixels) },
    font: { fontBuffers, defaultFontFamily: FONT_NAME, sansSerifFamily: FONT_NAME },
  });
  const image = drawing.render();
  try {
    return Buffer.from(image.asPng());
  } finally {
    image.free();
    drawing.free();
  }
}

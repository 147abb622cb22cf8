// The rasteriser is slow to load, so import this file only when a PNG is wanted.
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { crc32 } from 'node:zlib';
import { initWasm, Resvg } from '@resvg/resvg-wasm';
import { FONT_NAME, fontPath } from './font.js';

const rasteriser = readFileSync(createRequire(import.meta.url).resolve('@resvg/resvg-wasm/index_bg.wasm'));
const fontBuffers = (['400Regular', '700Bold', '400Regular_Italic'] as const).map((one) => readFileSync(fontPath(one)));

let started: Promise<void> | undefined;

/** The user's own code may have started it, and a second start throws. */
const start = (): Promise<void> =>
  (started ??= initWasm(rasteriser).catch((error: Error) => {
    if (!/already initialized/i.test(error.message)) throw error;
  }));

/** The signature and the IHDR chunk, after which a pHYs chunk may stand. */
const HEADER_BYTES = 33;

/** States the resolution, from which a publisher's program takes the size on paper. */
function withResolution(png: Uint8Array, dpi: number): Buffer {
  const chunk = Buffer.alloc(21);
  chunk.writeUInt32BE(9);
  chunk.write('pHYs', 4);
  for (const at of [8, 12]) chunk.writeUInt32BE(Math.round(dpi / 0.0254), at);
  chunk[16] = 1;
  chunk.writeUInt32BE(crc32(chunk.subarray(4, 17)), 17);
  return Buffer.concat([png.subarray(0, HEADER_BYTES), chunk, png.subarray(HEADER_BYTES)]);
}

/** A drawing as PNG bytes, `pixels` wide. A character that the font lacks is drawn as a box: see `missingGlyphs`. */
export async function pngOf(svg: string, pixels: number, dpi?: number): Promise<Buffer> {
  await start();
  const drawing = new Resvg(svg, {
    background: '#ffffff',
    fitTo: { mode: 'width', value: Math.round(pixels) },
    font: { fontBuffers, defaultFontFamily: FONT_NAME, sansSerifFamily: FONT_NAME },
  });
  const image = drawing.render();
  try {
    return dpi ? withResolution(image.asPng(), dpi) : Buffer.from(image.asPng());
  } finally {
    image.free();
    drawing.free();
  }
}

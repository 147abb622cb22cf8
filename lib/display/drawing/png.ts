// A drawing as a PNG file.
import { execFileSync } from 'node:child_process';
import { createRequire } from 'node:module';
import { crc32 } from 'node:zlib';
import { addressLimit } from '../../base/address-space.js';

/** The rasteriser's WebAssembly reserves 10 GB, which `ulimit -v` may refuse. Only a flag of a new process stops that. */
function rasteriseApart(svg: string, pixels: number): Buffer {
  const program = createRequire(import.meta.url).resolve('#rasteriser');
  const args = ['--disable-wasm-trap-handler', program, String(pixels)];
  return execFileSync(process.execPath, args, { input: svg, maxBuffer: Infinity });
}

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
  const png =
    addressLimit() < Infinity
      ? rasteriseApart(svg, pixels)
      : await (await import('./rasteriser.js')).rasterise(svg, pixels);
  return dpi ? withResolution(png, dpi) : png;
}

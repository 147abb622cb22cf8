// A program that turns the SVG of its standard input into a PNG as wide as its argument. See png.ts.
import { text } from 'node:stream/consumers';
import { rasterise } from './rasteriser.js';

process.stdout.write(await rasterise(await text(process.stdin), Number(process.argv[2])));

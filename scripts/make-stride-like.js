// Writes data/stride-like.csv, the simulated STRIDE-like trial. Run `npm run build` first.
import { writeFileSync } from 'node:fs';
import { toCsv } from '../dist/lib/display/csv.js';
import { strideLikeTrial } from '../dist/lib/index.js';
import { startStopRows } from '../dist/lib/trial/start-stop.js';

const rows = startStopRows(strideLikeTrial({ seed: 1 }).trial.data, 'practice');
writeFileSync(new URL('../data/stride-like.csv', import.meta.url), toCsv(rows));

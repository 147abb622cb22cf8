import { InputError } from '../../math/input-error.js';
import type { Table } from '../table.js';
import type { Reading } from './grid.js';

export function tableOfWorkbook(source: string, _bytes: Buffer, _reading: Reading): Table {
  throw new InputError(`${source} is a workbook. Export it as CSV.`);
}

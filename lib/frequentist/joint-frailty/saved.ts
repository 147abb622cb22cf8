// A joint frailty fit as a file, in the container of a posterior.
import { basename } from 'node:path';
import { Matrix } from 'ml-matrix';
import { z } from 'zod';
import { checkPath, writeAtomically } from '../../base/atomic.js';
import { checkExtension } from '../../base/file-formats.js';
import { VERSION } from '../../base/version.js';
import { withSubjects } from '../../model/compile.js';
import type { Design } from '../../model/design.js';
import { damaged, MAX_STORED_BYTES, pack, unpack } from '../../storage/container.js';
import { checked, schema } from '../../storage/saved-fit.js';
import { readBytes } from '../../trial/files/bytes.js';
import type { TrialState } from '../../trial/state.js';
import type { JointFrailtyMaximum } from './maximum.js';
import { layoutOf } from './parameters.js';
import type { FrailtyFamily } from './spec.js';

/** Raise the version when what is stored changes its meaning, and go on reading every earlier one. */
const FORMAT = { kind: 'joint frailty fit', version: 1 };

export interface SavedJointFrailty {
  trial: TrialState;
  design: Design;
  family: FrailtyFamily;
  maximum: JointFrailtyMaximum;
}

type Content = Omit<SavedJointFrailty, 'maximum'> & { concave: boolean };

const shape = schema
  .pick({ packageVersion: true, trial: true, design: true })
  .extend({ family: z.enum(['gamma', 'logNormal']), concave: z.boolean() });

export async function saveJointFrailty(
  path: string,
  { trial, design, family, maximum }: SavedJointFrailty,
): Promise<void> {
  checkExtension(checkPath('The file to write', path), 'jointFrailty');
  const { x, gradient, information, covariance, concave, value, distance, reference, evaluations } = maximum;
  const bare = { ...withSubjects(design, []), subjects: design.subjects };
  // Numbers go in arrays, since JSON has no NaN or infinity and a fit that failed may.
  const arrays = [
    [value, distance, reference, evaluations],
    x,
    gradient,
    information.to1DArray(),
    covariance.to1DArray(),
  ];
  const content = { packageVersion: VERSION, trial, design: bare, family, concave };
  await writeAtomically(
    path,
    await pack(
      FORMAT,
      content,
      arrays.map((one) => Float64Array.from(one)),
    ),
  );
}

export function readJointFrailty(path: string): SavedJointFrailty {
  const source = basename(checkPath('The saved fit', path));
  const { content, arrays } = unpack(source, readBytes(path, MAX_STORED_BYTES), FORMAT);
  checked(source, shape, content);
  const { trial, design, family, concave } = content as Content;
  const layout = layoutOf(design);
  const size = layout.cluster.onRate + (design.clusters > 1 ? 2 : 0);
  if (String(arrays.map(({ length }) => length)) !== String([4, size, size, size * size, size * size]))
    throw damaged(source, 'its estimates do not fit its model');
  const [[value, distance, reference, evaluations], x, gradient, ...squares] = arrays;
  const [information, covariance] = squares.map((one) => Matrix.from1DArray(size, size, [...one]));
  const maximum = { x, gradient, information, covariance, concave, value, distance, reference, evaluations, layout };
  return { trial, design: withSubjects(design, design.subjects), family, maximum };
}

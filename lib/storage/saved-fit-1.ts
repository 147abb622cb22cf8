// Format 1 held each warning as a sentence, with any ids inside it, and each factor as a covariate or its level.
// Its models had neither cluster term.
import { z } from 'zod';
import { unvetted } from '../base/warning.js';
import type { Factor } from '../model/terms/columns.js';

const sentence = z.string().transform(unvetted);
const warnings = z.array(sentence);
const absent = z.number().default(0);

const factor = z
  .object({ covariate: z.string(), level: z.string().optional() })
  .transform(({ covariate, level }): Factor => {
    const of = { kind: 'column', name: covariate } as const;
    return level === undefined ? { kind: 'number', of } : { kind: 'level', of, level };
  });
const block = z.looseObject({ columns: z.array(z.looseObject({ factors: z.array(factor) })) });

/** Turns the content of a file of format 1 into that of format 2. */
export const fromFormat1 = z.looseObject({
  trial: z.looseObject({ warnings, caveats: z.array(z.looseObject({ message: sentence })) }),
  design: z.looseObject({
    recurrent: block,
    terminal: block,
    zero: block,
    warnings,
    priors: z.looseObject({ clusterSpreadSd: absent, clusterDeathSd: absent }),
  }),
  samples: z.looseObject({ warnings }),
});

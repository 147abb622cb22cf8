// Format 1 held each warning as a sentence, with any ids inside it. Its models had neither cluster term.
import { z } from 'zod';
import { unvetted } from '../base/warning.js';

const sentence = z.string().transform(unvetted);
const warnings = z.array(sentence);
const absent = z.number().default(0);

/** Turns the content of a file of format 1 into that of format 2. */
export const fromFormat1 = z.looseObject({
  trial: z.looseObject({ warnings, caveats: z.array(z.looseObject({ message: sentence })) }),
  design: z.looseObject({ warnings, priors: z.looseObject({ clusterSpreadSd: absent, clusterDeathSd: absent }) }),
  samples: z.looseObject({ warnings }),
});

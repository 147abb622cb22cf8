const NAMED = new Map(
  Object.entries({
    sd: 'SD',
    se: 'SE',
    mcse: 'MCSE',
    essBulk: 'Bulk ESS',
    essTail: 'Tail ESS',
    rhat: 'R-hat',
    pValue: 'p',
    logCpo: 'Log CPO',
    paretoK: 'Pareto k',
    sdRatio: 'SD ratio',
  }),
);

/** A row's key as the heading of a printed table: `withoutEvents` is "Without events". Another key may be a user's name. */
export function headingOf(key: string): string {
  if (!/^[a-z]+([A-Z][a-z]+)*$/.test(key)) return key;
  return (
    NAMED.get(key) ?? key[0].toUpperCase() + key.slice(1).replace(/[A-Z]/g, (letter) => ` ${letter.toLowerCase()}`)
  );
}

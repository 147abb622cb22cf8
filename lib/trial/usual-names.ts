// What trials usually call their columns: R's survival, Stata, CDISC's ADaM, REDCap, and plain English.
// A name only ever prompts a doubt or a suggestion.

/** "deathDate", "Death date" and "death.date" all become "death_date". */
export const plainName = (name: string): string =>
  name
    .replace(/(\p{Ll})(\p{Lu})/gu, '$1_$2')
    .toLowerCase()
    .replace(/[^\p{L}\d]+/gu, '_')
    .replace(/^_|_$/g, '');

const named =
  (pattern: RegExp, except?: RegExp) =>
  (name: string): boolean =>
    pattern.test(plainName(name)) && !except?.test(plainName(name));

/** Any of these words, as a whole part of a name. */
const word = (words: string): RegExp => new RegExp(`(^|_)(${words})\\d*(_|$)`);

const PAST = 'prior|previous|prev|past|history|hist|baseline|bl|pre|before|family';

export const marksCensoring = named(word('cnsr|cens|censor|censored|censoring'), word('date|dt|day|time|reason'));
export const marksSurvival = named(word('alive|survived|living'), word('date|dt|day|time|last'));
export const namesDeath = named(
  word('death|dead|die|died|deceased|mortality|dod|dth(fl|dt|dtc|dy)?'),
  word(`${PAST}|cause|risk|age|place|score`),
);
export const namesStatus = named(
  word('status|state|outcome|vital|dcdecod|eosstt'),
  word(`${PAST}|marital|smoking|smoker|employment|performance|hiv|insurance|functional`),
);
export const namesEvent = named(
  word(
    'event|fell|fall|fallen|occurred|occur|aeoccur|ceoccur|any|relapse|recurrence|failure|fail|admitted|admission|readmitted|readmission|attack|seizure|exacerbation|infection|bleed|hosp|hospitali[sz]ation|ae',
  ),
  word(`${PAST}|injury|injurious|serious|severe|first|indoors?|witnessed|complete|name`),
);
export const namesCount = named(
  /(^|_)(count|counts|cnt|n|num|nr|number|total|freq)\d*(_|$)|^(n|no_of_)[a-z]+s$|(^|_)(falls|events|episodes|attacks|seizures|exacerbations|admissions|infections|relapses|bleeds|lesions|tumou?rs|fractures|headaches|migraines|hospitali[sz]ations)(_|$)/,
  word(`${PAST}|days|nights|drugs|medications|id|record|ward|room|bed|visit|nights|complete`),
);
export const soundsLikeEvents = (name: string): boolean => namesEvent(name) || namesCount(name);
/** What numbers a participant's rows. */
export const namesOrder = named(
  /^(enum|order|seq|aeseq|sequence|episode|spell|interval|redcap_repeat_instance|(event|episode|fall|spell)_?(no|nr|num|number|order|seq))$/,
);
/** What says of which kind a row is. */
export const namesKind = named(
  /^(event|term|aeterm|aedecod|ceterm|cedecod|param|paramcd|endpoint|strata|stratum|etype|trans|(event|ae)_(type|term|name|kind))$/,
);
export const namesSite = named(
  /^(redcap_data_access_group|dag|(site|cent(er|re)|clinic|hospital|practice|cluster|trial|village|school|facility|care_home|home|ward)_?(id|no|code|number|name)?)$/,
);
export const namesEntry = named(
  /^(startdt|trtsdt|randdt|rfstdtc|index_date|t0)$|(^|_)(rand|random|randomi[sz]ed|randomi[sz]ation|entry|entered|enrol+(ed|ment)?|baseline|inclusion|consent|origin|start|recruited)(_|$)/,
);
/** What ends follow-up or an interval. */
export const namesEnd = named(
  /^(eosdt|rfendt|lstalvdt|futime|tstop|t1|time1|to)$|(^|_)(end|stop|exit|last|followed|follow_?up|fu|fup|censor(ing)?|closed?)(_|$)/,
);

export const namesStart = named(/^(tstart|t0|time0|from|t_?in)$|(^|_)(start|begin|entry|enter|from)(_|$)/);
/** What ends an episode, such as a stay in hospital. */
export const namesEpisodeEnd = named(
  /^(aendt|aendy|[a-z]{2}endtc|[a-z]{2}endy)$|(^|_)(end|ended|stop|until|discharged?|disch|resolved|resolution|recovered|recovery)\d*(_|$)/,
  word('study|follow|followup|fu|trial|treatment'),
);
export const namesBirth = named(word('birth|dob|born|brthdtc?|birthdate'));
export const namesTime = named(
  /time|date|^(aval|t\d?|tstart|tstop|followed|follow_?up|fu|fup|gap|tte|start|stop|end)$|(^|_)(days?|weeks?|months?|years?|yrs|dt|follow_?up)\d*(_|$)|^[a-z]+(dy|dt)$/,
  word('age|education|school|times|study|body'),
);
export const namesId = named(
  /^(id|pid|ptid|usubjid|subjid|(record|patient|pat|pt|participant|subject|subj|person|study|resident)_?(id|no|nr|num|number|code)?)$/,
  /^study(id)?$/,
);

/** The unit that a name gives, as `time_months` does. */
export const unitNamed = (name: string): 'days' | 'weeks' | 'months' | 'years' | undefined =>
  (['days', 'weeks', 'months', 'years'] as const).find((unit) => word(`${unit}?`).test(plainName(name)));

/** A value that says that someone died. */
export const saysDeath = (value: unknown): boolean => /^(death|dead|died|deceased)$/i.test(String(value));

/** A value that says that follow-up ended in some other way. */
export const saysEnd = (value: string): boolean => /censor|withdr|lost|complete|^end|drop|moved|alive/i.test(value);

/** A parameter or a stratum whose event is death. */
export const isDeathKind = (value: unknown): boolean =>
  /^(os|acm|d|t\d?|terminal|tt(death|dth)|dth|(time to )?(all.cause )?(death|mortality)|overall survival)$/i.test(
    String(value),
  );

/** What "fall1_date" and "fall2_date" share, and undefined for a name with no number. */
export const stemOf = (name: string): string | undefined =>
  /\d/.test(name) ? plainName(name).replace(/\d+(?=\D*$)/, '#') : undefined;

// Commander lets a flag's last value replace the others, and says nothing. Here every flag of every command has one of
// three fates: its values add up, it is a setting whose last value wins with a warning, or a second value is refused.
import type { Command, Option } from 'commander';
import { InputError } from '../base/input-error.js';
import { addsUp } from './flag-values.js';
import { printWarnings } from './output.js';

/** Flags that say how to work or where to write. Any other is taken to name data, so a new flag is safe unlisted. */
const SETTINGS = new Set(
  [
    'unit dateOrder decimal encoding missing eventsAfterEnd eventsBeforeEntry eventsWithoutTime firstDay',
    'fixedZeros baseline pieces cuts clusterEffects clusterAtoms shapes shapeAtoms priors variant scenario',
    'seed chains warmup draws threads cache level times over title replicates upTo prefix',
    'out save figure exportDraws exportCmdstan exportLogLikelihood',
    'partition account qos memory cpus jobs',
  ].flatMap((names) => names.split(' ')),
);

/** Flags that make one choice between them. */
const RIVALS = [
  ['baseline', 'pieces', 'cuts'],
  ['zeros', 'fixedZeros', 'withoutZeros'],
  ['terminal', 'withoutTerminal'],
];

/** `--time` is a column, but for Slurm a limit. */
const isSetting = (option: Option): boolean =>
  SETTINGS.has(option.attributeName()) || option.flags === '--time <limit>';

function refusal({ long, flags }: Option, both: string): InputError {
  const wayOut = flags.includes('codes')
    ? 'Give it once; several codes go together, as in status=2,3.'
    : flags.includes('<file>')
      ? 'Give it once, and put the rows in one file.'
      : 'Give it once.';
  return new InputError(`${long} takes one value, and was given ${both}. ${wayOut}`);
}

function watchRepeats(command: Command): void {
  const last = new Map<string, { option: Option; text?: string; typed: string }>();
  for (const option of command.options) {
    const name = option.attributeName();
    const choice = RIVALS.find((names) => names.includes(name))?.[0] ?? name;
    command.on(`option:${option.name()}`, (text?: string) => {
      const before = last.get(choice);
      const typed = text === undefined ? option.long! : `${option.long} ${text}`;
      last.set(choice, { option, text, typed });
      if (!before || before.typed === typed) return;
      if (before.option === option && addsUp(option.parseArg)) return;
      if (before.option === option && !isSetting(option)) throw refusal(option, `both '${before.text}' and '${text}'`);
      printWarnings([`${typed} replaces ${before.typed}, which came before it.`]);
    });
  }
}

function watchSurplus(command: Command): void {
  const declared = command.registeredArguments;
  if (command.commands.length > 0 || declared.at(-1)?.variadic) return;
  command.allowExcessArguments().hook('preAction', () => {
    const surplus = command.args.slice(declared.length).map((word) => `'${word}'`);
    if (surplus.length === 0) return;
    const takes = declared.map((argument) => `<${argument.name()}>`).join(' ');
    throw new InputError(
      `${command.name()} takes only ${takes ? `${takes} and ` : ''}flags, so it would ignore ${surplus.join(' and ')}. ` +
        "Join a flag's values with commas, as in treat,age, and put quotes round one with spaces.",
    );
  });
}

/** Sees that nothing typed after this command, or after any below it, is dropped in silence. */
export function heedEveryWord(command: Command): void {
  watchRepeats(command);
  watchSurplus(command);
  command.commands.forEach(heedEveryWord);
}

// The one place that words a column, a level or the event. Without labels, the words are the data's own names.
import { formatNumber } from '../base/format.js';
import { yesNo } from './cells/words.js';
import { labelFor, valueLabelsOf, type Labels } from './labels.js';

const capitalised = (text: string): string => text.replace(/^[a-z]/, (first) => first.toUpperCase());

/** By the rules of English: "fall injuries", "episodes of delirium". A word in another script stays as it is. */
function pluralOf(noun: string): string {
  const [, head, rest] = noun.match(/^(.*?)((?: (?:of|for|in|to|with|from|due) | \().*)?$/s)!;
  if (!/[a-z]$/i.test(head)) return noun;
  const ending = head.replace(/(?<=[^aeiou])y$/, 'ie').replace(/sis$/, 'se');
  return `${ending}${/(s|x|z|ch|sh)$/.test(ending) ? 'es' : 's'}${rest ?? ''}`;
}

/** A label that two names share would not tell them apart, so each keeps its name beside it. */
function distinctly(labels: Readonly<Record<string, string>>, name: string): string | undefined {
  const label = labelFor(labels, name);
  if (!label) return undefined;
  return Object.values(labels).filter((other) => other === label).length > 1 ? `${label} (${name})` : label;
}

/** What tables, sentences and figures call things. All of it is the user's text. */
export class Words {
  /** "fall injury", "fall injuries" and "Fall injuries". */
  readonly event: string;
  readonly events: string;
  readonly Events: string;

  constructor(private readonly labels?: Labels) {
    this.event = labels?.event ?? 'event';
    this.events = labels?.events ?? pluralOf(this.event);
    this.Events = capitalised(this.events);
  }

  /** "1 fall injury", "458 fall injuries". */
  counted(count: number): string {
    return `${formatNumber(count)} ${count === 1 ? this.event : this.events}`;
  }

  /** "Arm". */
  column(name: string): string {
    return distinctly(this.labels?.columns ?? {}, name) ?? name;
  }

  /** "Programme". */
  level(name: string, value: unknown): string {
    return distinctly(valueLabelsOf(this.labels, name), String(value)) ?? String(value);
  }

  /** "Arm = Programme". */
  condition(name: string, value: unknown): string {
    return `${this.column(name)} = ${this.level(name, value)}`;
  }

  /** Those who have a value: "Programme". A value with no label, or one such as "Yes", needs its column beside it. */
  group(name: string, value: unknown): string {
    const level = this.level(name, value);
    const standsAlone = level !== String(value) && yesNo(level) === undefined && /\p{L}/u.test(level);
    return standsAlone ? level : this.condition(name, value);
  }
}

export const wordsOf = ({ labels }: { labels?: Labels }): Words => new Words(labels);

// R's grammar of expressions, by precedence climbing. What the tree means is decided elsewhere, and nothing is run.
import { didYouMean } from '../../base/checks.js';
import type { InputError } from '../../base/input-error.js';
import { mistake, spanning, textAt, type Place } from './mistake.js';
import { isSign, tokenise, type Token } from './tokens.js';

/** As in R, an operator or a pair of brackets is a call too: `a + b` calls '+', and `(a)` calls '('. */
export interface Call {
  kind: 'call';
  name: string;
  args: Syntax[];
  /** Of the function's name, or of the operator. */
  head: Place;
  place: Place;
}

/** `argument` is the name that it has in a call, as `df` in ns(x, df = 3). */
export type Syntax = { argument?: string } & ({ kind: 'name' | 'number' | 'text'; value: string; place: Place } | Call);

/** From the loosest to the tightest. */
const LEVELS = ['|', '&', 'not', '== != < <= > >=', '+ -', '* /', ':', 'signed', '^'].map((signs) => signs.split(' '));
const levelOf = (sign: string): number => LEVELS.findIndex((signs) => signs.includes(sign));
const PREFIXES = new Map([
  ['!', levelOf('not')],
  ['-', levelOf('signed')],
  ['+', levelOf('signed')],
]);

/** Far above real use, and far below what the stack holds. */
const MOST_TOKENS = 2000;

const STRAY_SIGNS = new Map([
  [')', "A ')' closes no bracket. Remove it, or add its '('."],
  [',', "A ',' does not join terms. Use a +, or give each term as its own argument."],
  ['=', "A single '=' does not compare. Use ==, as in I(stage == 2). A categorical column goes in by its name alone."],
  ['**', "'**' is not known here. Write a power as I(x^2)."],
  ['::', "A package's name is not needed before '::'. Write the function alone, as in ns(age, 3)."],
  ['$', "The data's name is not needed before '$'. Write the column alone."],
  ['%in%', "'%in%' is not known here. Write an interaction as a:b, and a choice of values as I(x == 1 | x == 2)."],
]);

class Parser {
  #next = 0;

  constructor(
    readonly tokens: Token[],
    readonly columns: readonly string[],
  ) {}

  whole(): Syntax {
    const tree = this.#expression(0);
    if (this.#next < this.tokens.length) throw this.#stray(this.tokens[this.#next]);
    return tree;
  }

  #expression(loosest: number): Syntax {
    let left = this.#operand();
    for (;;) {
      const token = this.tokens[this.#next];
      const level = token?.kind === 'sign' ? levelOf(token.value) : -1;
      if (level < loosest) return left;
      this.#next++;
      const right = this.#expression(token.value === '^' ? level : level + 1);
      const place = spanning(left.place, right.place);
      left = { kind: 'call', name: token.value, args: [left, right], head: token.place, place };
    }
  }

  #operand(): Syntax {
    const token = this.tokens[this.#next];
    if (token === undefined) throw this.#lacking(this.tokens[this.#next - 1]);
    this.#next++;
    const { kind, value, place } = token;
    const call = (args: Syntax[], last: Place): Syntax => {
      return { kind: 'call', name: value, args, head: place, place: spanning(place, last) };
    };
    if (kind === 'name' && isSign(this.tokens[this.#next], '(')) {
      const open = this.tokens[this.#next++];
      return call(this.#arguments(), this.#close(open));
    }
    if (kind !== 'sign') return { kind, value, place };
    if (value === '(') return call([this.#expression(0)], this.#close(token));
    if (!PREFIXES.has(value)) throw this.#lacking(token);
    const operand = this.#expression(PREFIXES.get(value)!);
    return call([operand], operand.place);
  }

  #arguments(): Syntax[] {
    const args: Syntax[] = [];
    if (isSign(this.tokens[this.#next], ')')) return args;
    do {
      const first = this.tokens[this.#next];
      const isNamed = first?.kind === 'name' && isSign(this.tokens[this.#next + 1], '=');
      if (isNamed) this.#next += 2;
      args.push({ ...this.#expression(0), argument: isNamed ? first.value : undefined });
    } while (this.#skip(','));
    return args;
  }

  #skip(sign: string): boolean {
    const found = isSign(this.tokens[this.#next], sign);
    if (found) this.#next++;
    return found;
  }

  #close(open: Token): Place {
    const token = this.tokens[this.#next];
    if (token === undefined) throw mistake(open.place, "A '(' is never closed. Add its ')'.");
    if (!this.#skip(')')) throw this.#stray(token);
    return token.place;
  }

  #lacking(sign: Token): InputError {
    if (levelOf(sign.value) < 0 && !['(', ')', ',', '=', '!'].includes(sign.value)) return this.#stray(sign);
    return mistake(sign.place, `The term lacks a column beside its '${sign.value}'. Add one, or remove the sign.`);
  }

  #stray({ kind, value, place }: Token): InputError {
    const known = kind === 'sign' ? STRAY_SIGNS.get(value) : undefined;
    const unexpected =
      `'${textAt(place)}' is not expected here.${didYouMean(place.source, this.columns)} ` +
      'Join terms with a +, and check the spelling of each column.';
    return mistake(place, known ?? unexpected);
  }
}

/** The tree of one string of terms. The name of one of `columns` is taken whole, even if it looks like an expression. */
export function parse(source: string, columns: readonly string[]): Syntax {
  const tokens = tokenise(source, columns);
  if (tokens.length > MOST_TOKENS) {
    throw mistake(tokens[MOST_TOKENS].place, 'This string of terms is too long. Give each term as its own argument.');
  }
  const tilde = tokens.find((token) => isSign(token, '~'));
  if (tilde) {
    throw mistake(
      { ...tilde.place, start: 0 },
      "Terms have no '~', since the outcomes are named when the trial is read. Give only what follows it.",
    );
  }
  return new Parser(tokens, columns).whole();
}

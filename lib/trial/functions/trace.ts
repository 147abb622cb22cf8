// Follows a function's syntax tree for one pattern of missing values, to find which of them it uses untested.
// Running the function cannot tell: `age >= 80` and `age !== null && age >= 80` agree on every input.
// A test for null is decided, and at any other condition both ways are followed. Whatever has no rule here counts as
// a use of the values in it, so that an unfamiliar construct errs towards a missing result.
import type * as Syntax from 'acorn';
import { ANY, columnValue, constant, either, isAbsent, PERSON, UNKNOWN, type Key, type Value } from './values.js';

/** A column set against a constant: by `===` or `!==`, by `==` or `!=`, or as one of a list or a `switch`. */
export interface Equality {
  key: string;
  to: unknown;
  how: 'strict' | 'loose' | 'listed';
}

type Scope = Map<string, { value: Value; declaredAt: number }>;

const isNode = (value: unknown): value is Syntax.AnyNode => typeof Object(value).type === 'string';

const nameOf = (node: Syntax.AnyNode): string | undefined => (node.type === 'Identifier' ? node.name : undefined);

/** What stands before the first `?.` of a chain. */
function chainHead(node: Syntax.AnyNode): Syntax.AnyNode | undefined {
  if (node.type !== 'MemberExpression' && node.type !== 'CallExpression') return undefined;
  const before = node.type === 'MemberExpression' ? node.object : node.callee;
  return chainHead(before) ?? (node.optional ? before : undefined);
}

export class Trace {
  /** The missing values that reach arithmetic, a comparison, a condition or code that cannot be seen. */
  untested = new Set<Key>();
  readonly equalities: Equality[] = [];
  /** Whether the participant or one of their values is handed to another function. */
  handsOn = false;

  readonly #isMissing: (key: string) => boolean;
  readonly #isMissingAt: (variable: string) => boolean;
  readonly #inner = new Map<Syntax.Function, Scope>();
  #scope: Scope = new Map();
  #depth = 0;
  /** False inside code that may or may not run. */
  #certain = true;
  /** What becomes of a value that the function being followed returns. */
  #returned: (value: Value) => void = () => {};

  /** `isMissingAt` answers for `p[name]`, where the column is named by a variable. */
  constructor(root: Syntax.Function, isMissing: (key: string) => boolean, isMissingAt: (variable: string) => boolean) {
    this.#isMissing = isMissing;
    this.#isMissingAt = isMissingAt;
    root.params.forEach((parameter, k) => this.#bind(parameter, k === 0 ? PERSON : UNKNOWN));
    this.#body(root, () => {});
    // An inner function can use a variable that is declared after it.
    for (const [inner, scope] of [...this.#inner]) {
      this.#scope = scope;
      this.#innerFunction(inner);
    }
  }

  #use(value: Value): Value {
    for (const key of value.holds ?? []) this.untested.add(key);
    return UNKNOWN;
  }

  /** Follows code that has a scope of its own, and is sure to run only if `certain`. */
  #within<T>(certain: boolean, follow: () => T): T {
    const [scope, before] = [this.#scope, this.#certain];
    this.#scope = new Map(scope);
    this.#certain &&= certain;
    this.#depth++;
    const result = follow();
    this.#depth--;
    [this.#scope, this.#certain] = [scope, before];
    return result;
  }

  #body({ body }: Syntax.Function, returned: (value: Value) => void): void {
    const outer = this.#returned;
    this.#returned = returned;
    if (body.type === 'BlockStatement') this.#statements(body.body);
    else returned(this.#value(body));
    this.#returned = outer;
  }

  #innerFunction(node: Syntax.Function): Value {
    this.#inner.set(node, this.#scope);
    this.#within(false, () => {
      for (const parameter of node.params) this.#bind(parameter, UNKNOWN);
      this.#body(node, (value) => this.#use(value));
    });
    return UNKNOWN;
  }

  #bind(pattern: Syntax.AnyNode, value: Value): void {
    if (pattern.type === 'Identifier') this.#scope.set(pattern.name, { value, declaredAt: pattern.start });
    else if (pattern.type === 'AssignmentPattern') {
      // A default replaces undefined, and leaves null as it is.
      this.#use(this.#within(false, () => this.#value(pattern.right)));
      this.#bind(pattern.left, value.column !== undefined || value.person ? value : either(value, UNKNOWN));
    } else if (pattern.type === 'ObjectPattern' && value.person) {
      for (const part of pattern.properties) {
        if (part.type === 'RestElement') this.#bind(part.argument, PERSON);
        else this.#bind(part.value, this.#column(part.key, part.computed));
      }
    } else {
      this.#use(value);
      if (pattern.type === 'RestElement') this.#bind(pattern.argument, UNKNOWN);
      else if (pattern.type === 'Property') this.#bind(pattern.value, UNKNOWN);
      else if (pattern.type === 'ObjectPattern') pattern.properties.forEach((part) => this.#bind(part, UNKNOWN));
      else if (pattern.type === 'ArrayPattern') pattern.elements.forEach((part) => part && this.#bind(part, UNKNOWN));
    }
  }

  #column(property: Syntax.AnyNode, computed: boolean): Value {
    const name = nameOf(property);
    const { known } = name !== undefined && !computed ? constant(name) : this.#used(property);
    if (known) return columnValue(String(known.is), this.#isMissing(String(known.is)));
    if (name === undefined) return { holds: [ANY] };
    return columnValue(ANY, this.#isMissingAt(`${name} ${this.#scope.get(name)?.declaredAt}`));
  }

  /** Gives whether they are sure to leave their block. */
  #statements(nodes: Syntax.AnyNode[]): boolean {
    for (const node of nodes) if (node.type === 'FunctionDeclaration') this.#innerFunction(node);
    return nodes.some((node) => this.#statement(node));
  }

  #statement(node: Syntax.AnyNode): boolean {
    // eslint-disable-next-line @typescript-eslint/switch-exhaustiveness-check -- Every other kind has the safe rule below.
    switch (node.type) {
      case 'BlockStatement':
        return this.#within(true, () => this.#statements(node.body));
      case 'ExpressionStatement':
        this.#value(node.expression);
        return false;
      case 'ReturnStatement':
        if (node.argument) this.#returned(this.#value(node.argument));
        return true;
      case 'ThrowStatement':
      case 'ContinueStatement':
      case 'BreakStatement':
        return true;
      case 'IfStatement': {
        const { truthy } = this.#used(node.test);
        const ways =
          truthy === undefined ? [node.consequent, node.alternate] : [truthy ? node.consequent : node.alternate];
        return ways.map((way) => way && this.#within(ways.length === 1, () => this.#statement(way))).every(Boolean);
      }
      case 'VariableDeclaration':
        for (const { id, init } of node.declarations) {
          const value = init ? this.#value(init) : UNKNOWN;
          // A `var` outlives an inner block, and could not be followed out of it.
          if (node.kind === 'var' && this.#depth > 0) this.#use(value);
          const fixed = node.kind === 'const' || value.holds || value.column !== undefined;
          this.#bind(id, fixed ? value : UNKNOWN);
        }
        return false;
      case 'SwitchStatement':
        for (const { test } of node.cases)
          if (test) this.#note(this.#value(node.discriminant), this.#value(test), 'listed');
        break;
    }
    this.#parts(node);
    return false;
  }

  /** The rule for all that has no other: each part may run, and its value is used. */
  #parts(node: Syntax.AnyNode): Value {
    this.#within(false, () => {
      for (const [role, part] of Object.entries(node)) {
        if ((role === 'key' || role === 'property') && !Object(node).computed) continue;
        for (const child of [part].flat().filter(isNode)) {
          if (/Statement$|^VariableDeclaration$/.test(child.type)) this.#statement(child);
          else this.#used(child);
        }
      }
    });
    return UNKNOWN;
  }

  #used(node: Syntax.AnyNode): Value {
    const value = this.#value(node);
    this.#use(value);
    return value;
  }

  #value(node: Syntax.AnyNode): Value {
    switch (node.type) {
      case 'Literal':
        return constant(node.value);
      case 'TemplateLiteral':
        return node.expressions.length === 0 ? constant(node.quasis[0].value.cooked) : this.#parts(node);
      case 'Identifier':
        if (node.name === 'arguments' || node.name === 'eval') return { holds: [ANY] };
        return this.#scope.get(node.name)?.value ?? (node.name === 'undefined' ? constant(undefined) : UNKNOWN);
      case 'MemberExpression': {
        const object = this.#value(node.object);
        if (object.person) return this.#column(node.property, node.computed);
        if (node.computed) this.#used(node.property);
        return this.#use(object);
      }
      case 'ChainExpression': {
        const head = this.#value(chainHead(node.expression)!);
        return isAbsent(head) ? { ...constant(undefined), holds: head.holds } : this.#value(node.expression);
      }
      case 'ObjectExpression': {
        const [only, ...others] = node.properties;
        const copies = only?.type === 'SpreadElement' && others.length === 0 && this.#value(only.argument).person;
        return copies ? PERSON : this.#parts(node);
      }
      case 'UnaryExpression':
        return this.#unary(node);
      case 'BinaryExpression':
        return /^[=!]==?$/.test(node.operator) ? this.#equality(node) : this.#parts(node);
      case 'LogicalExpression':
        return node.operator === '??' ? this.#fallback(node) : this.#logical(node);
      case 'ConditionalExpression': {
        const { truthy } = this.#used(node.test);
        if (truthy !== undefined) return this.#value(truthy ? node.consequent : node.alternate);
        return this.#within(false, () => either(this.#value(node.consequent), this.#value(node.alternate)));
      }
      case 'AssignmentExpression':
        return this.#assignment(node);
      case 'CallExpression':
        return this.#call(node);
      case 'ArrowFunctionExpression':
      case 'FunctionExpression':
      case 'FunctionDeclaration':
        return this.#innerFunction(node);
      default:
        return this.#parts(node);
    }
  }

  #unary({ operator, argument }: Syntax.UnaryExpression): Value {
    if (operator === 'void') return constant(undefined);
    if (operator === 'typeof') {
      const { known } = this.#value(argument);
      return known ? constant(typeof known.is) : UNKNOWN;
    }
    const { truthy } = this.#used(argument);
    return operator === '!' && truthy !== undefined ? constant(!truthy) : UNKNOWN;
  }

  #note({ column, orElse }: Value, { known }: Value, how: Equality['how']): void {
    if (typeof column === 'string' && known && known.is !== orElse)
      this.equalities.push({ key: column, to: known.is, how });
  }

  #equality({ operator, left, right }: Syntax.BinaryExpression): Value {
    const [a, b] = [this.#value(left), this.#value(right)];
    const strict = operator.length === 3;
    const answer = (equal: boolean): Value => constant(equal === (operator[0] === '='));
    for (const [side, other] of [
      [a, b],
      [b, a],
    ]) {
      // A missing value is null, so `=== undefined` is no test for it.
      const isTest = !other.holds && (strict ? other.known?.is === null : isAbsent(other));
      if (!isTest) this.#note(side, other, strict ? 'strict' : 'loose');
      else if (side.known && strict) return answer(side.known.is === null);
      else return isAbsent(side) === undefined ? UNKNOWN : answer(isAbsent(side)!);
    }
    if (a.holds || b.holds) return this.#use(either(a, b));
    return a.known && b.known && typeof a.known.is === typeof b.known.is ? answer(a.known.is === b.known.is) : UNKNOWN;
  }

  #fallback({ left, right }: Syntax.LogicalExpression | Syntax.AssignmentExpression): Value {
    const value = this.#value(left);
    const absent = isAbsent(value);
    if (absent) return this.#value(right);
    if (absent === false && typeof value.column !== 'string') return value;
    if (absent === false) return right.type === 'Literal' ? { ...value, orElse: right.value } : { column: ANY };
    return either(
      UNKNOWN,
      this.#within(false, () => this.#value(right)),
    );
  }

  #logical({ operator, left, right }: Syntax.LogicalExpression): Value {
    const settles = operator === '||';
    const before = new Set(this.untested);
    const first = this.#used(left);
    if (first.truthy !== undefined) return first.truthy === settles ? first : this.#value(right);
    const second = this.#within(false, () => this.#value(right));
    if (second.known?.is !== settles) return either(UNKNOWN, second);
    // In `age >= 80 && age !== null` the test comes last, and settles the answer all the same.
    this.untested = before;
    return { truthy: settles };
  }

  #assignment(node: Syntax.AssignmentExpression): Value {
    const variable = this.#scope.get(nameOf(node.left) ?? '');
    if (!variable) return this.#parts(node);
    if (node.operator === '??=') this.#use(this.#fallback(node));
    else if (node.operator === '=') this.#used(node.right);
    else this.#parts(node);
    variable.value = this.#certain ? UNKNOWN : either(variable.value, UNKNOWN);
    return UNKNOWN;
  }

  #call(node: Syntax.CallExpression): Value {
    const { callee } = node;
    const values = node.arguments.map((argument) => this.#value(argument));
    const [first = UNKNOWN] = values;
    const [object, method] = callee.type === 'MemberExpression' ? [callee.object, nameOf(callee.property)] : [];
    if (object && nameOf(object) === 'Number' && (method === 'isFinite' || method === 'isInteger'))
      return isAbsent(first) ? constant(false) : UNKNOWN;
    if (object?.type === 'ArrayExpression' && method === 'includes') {
      for (const item of object.elements) if (item) this.#note(first, this.#value(item), 'listed');
    } else this.handsOn ||= values.some(({ holds, column }) => holds || column !== undefined);
    this.#used(callee);
    for (const value of values) this.#use(value);
    return UNKNOWN;
  }
}

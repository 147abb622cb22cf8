// A way out names an option as a user would type it. The command rewrites it as flags.

const ESCAPES: Record<string, string> = { '\\': '\\\\', "'": "\\'", '`': '\\u0060', '\n': '\\n', '\r': '\\r' };

function literal(value: unknown): string {
  if (typeof value === 'string') return `'${value.replace(/[\\'`\n\r]/g, (mark) => ESCAPES[mark])}'`;
  if (Array.isArray(value)) return `[${value.map(literal).join(', ')}]`;
  if (typeof value !== 'object' || value === null) return String(value);
  const entries = Object.entries(value).map(
    ([key, one]) => `${/^[a-z_]\w*$/i.test(key) ? key : literal(key)}: ${literal(one)}`,
  );
  return `{ ${entries.join(', ')} }`;
}

/** `` `where: { PARAMCD: ['OS'] }` ``. */
export const option = (name: string, value: unknown): string => `\`${name}: ${literal(value)}\``;

// How the compiler's objections to a cell are worded.
import type { Diagnostic } from 'tslab/dist/converter.js';

/** What to type, for the slips of someone who comes from R. `line` is where the compiler objects, if in the cell. */
function advice(message: string, line: string): string | undefined {
  if (/(^Type|on type|of type|to types|' and) 'Promise</.test(message))
    return 'An `await` is missing. Type `const result = await step()`, or in a chain `(await step()).next()`.';
  if (message.includes('allowImportingTsExtensions'))
    return `Leave the ending off the file's name: type \`from '${line.match(/['"]([^'"]+)\.ts['"]/)?.[1] ?? './file'}'\`.`;
  const assigned = line.match(/^\s*(\w+)\s*(<-|=(?!=))/)?.[1];
  if (assigned && message.startsWith(`Cannot find name '${assigned}'`))
    return `To make a variable, type \`const ${assigned} = …\`.`;
  return undefined;
}

/** The error of a cell that does not compile: each objection at its place in the code, and then any advice. */
export function typeError(code: string, diagnostics: Diagnostic[]): Error {
  const lineOf = ({ fileName, start }: Diagnostic): string => (fileName ? '' : (code.split('\n')[start.line] ?? ''));
  const objections = diagnostics.map((diagnostic, i) => {
    const { fileName, start, end, messageText } = diagnostic;
    if (start.offset === diagnostics[i - 1]?.start.offset) return `    ${messageText}`;
    if (fileName) return `${fileName}, line ${start.line + 1}: ${messageText}`;
    const line = lineOf(diagnostic);
    const length = (end.line === start.line ? end.character : line.length) - start.character;
    const marks = ' '.repeat(start.character) + '~'.repeat(Math.max(1, length));
    return `Line ${start.line + 1}: ${messageText}\n    ${line}\n    ${marks}`;
  });
  const advised = new Set(diagnostics.flatMap((one) => advice(one.messageText, lineOf(one)) ?? []));
  const message = ['The cell was not run.', ...objections, ...advised].join('\n');
  return Object.assign(new Error(message), { name: 'TypeScriptError', stack: '' });
}

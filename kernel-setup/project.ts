// A user's own project: the template notebook, and this copy of the package to run it.
import { spawnSync } from 'node:child_process';
import { cpSync, existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, join, resolve } from 'node:path';
import { fileError } from '../lib/base/file-error.js';
import { InputError } from '../lib/base/input-error.js';
import { PROJECT_DATA_FOLDER } from './jupyter.js';
import { installKernelspec } from './kernelspec.js';
import { notebookJson, readNotebook } from './notebook-file.js';
import { inPackage } from './paths.js';

const NOTEBOOK = 'notebooks/analysis.ipynb';
const EXAMPLE_DATA = ['data/bladder1.csv', 'data/README.md'];
const manifest = JSON.parse(readFileSync(inPackage('package.json'), 'utf8'));
const ARCHIVE = `bmzdp-${manifest.version}.tgz`;

const README = `# A trial analysed with bmzdp

    npm run notebook    # opens ${NOTEBOOK} in Jupyter
    npm start           # runs it without Jupyter, and writes out/analysis.html

The notebook reads data/bladder1.csv until you point it at your own file. The manual is in node_modules/bmzdp/docs.
${ARCHIVE} is the copy of bmzdp that this project uses: keep it, and \`npm install\` restores the rest.
`;

/** Data files and cached fits hold participants' records, so they stay out of version control unless asked. */
const IGNORED = ['node_modules/', 'out/', 'data/', '.bmzdp-cache/', `${PROJECT_DATA_FOLDER}/`, '.ipynb_checkpoints/'];

const json = (value: object): string => `${JSON.stringify(value, null, 2)}\n`;

/** npm is a script on Windows, so it needs a shell; no path of the user's goes through that shell. */
const npm = (command: string, cwd: string): boolean =>
  spawnSync(`npm ${command}`, { cwd, shell: true, stdio: ['ignore', 'ignore', 'inherit'] }).status === 0;

/** The package is in no registry, so a project carries it. An installed copy has no sources, so nothing is built. */
function packInto(folder: string): void {
  const scratch = mkdtempSync(join(tmpdir(), 'bmzdp-pack-'));
  try {
    const { scripts, devDependencies, ...rest } = manifest;
    for (const path of [...manifest.files, 'README.md', 'LICENSE'])
      if (existsSync(inPackage(path))) cpSync(inPackage(path), join(scratch, path), { recursive: true });
    writeFileSync(join(scratch, 'package.json'), json(rest));
    if (!npm('pack --loglevel=error', scratch))
      throw new InputError('`npm pack` failed. Check that npm is on the PATH.');
    cpSync(join(scratch, ARCHIVE), join(folder, ARCHIVE));
  } finally {
    rmSync(scratch, { recursive: true });
  }
}

function projectManifest(folder: string): object {
  return {
    name: `${basename(resolve(folder))}-analysis`
      .toLowerCase()
      .replace(/[^a-z0-9]+/g, '-')
      .replace(/^-/, ''),
    private: true,
    type: 'module',
    scripts: {
      start: `bmzdp run ${NOTEBOOK} --out out/analysis.html`,
      notebook: `bmzdp kernel open ${NOTEBOOK} --notebook-dir=.`,
    },
    dependencies: { bmzdp: `file:${ARCHIVE}`, 'danfojs-node': manifest.peerDependencies['danfojs-node'] },
    // Without these, danfo.js downloads from outside the npm registry, which many hospital networks forbid.
    overrides: manifest.overrides,
  };
}

/** Writes the project's files, and overwrites none. */
export async function createProject(folder: string): Promise<void> {
  const texts = {
    'package.json': json(projectManifest(folder)),
    [NOTEBOOK]: notebookJson(await readNotebook(inPackage('notebooks/08-your-own-trial.ipynb'))),
  };
  const taken = Object.keys(texts).find((path) => existsSync(join(folder, path)));
  if (taken) throw new InputError(`${join(folder, taken)} already exists, so nothing was written. Name a new folder.`);
  try {
    mkdirSync(join(folder, 'notebooks'), { recursive: true });
  } catch (error) {
    throw fileError(error, 'write', folder);
  }
  packInto(folder);
  for (const path of EXAMPLE_DATA) cpSync(inPackage(path), join(folder, path), { force: false });
  for (const [path, text] of Object.entries({ ...texts, 'README.md': README, '.gitignore': `${IGNORED.join('\n')}\n` }))
    if (!existsSync(join(folder, path))) writeFileSync(join(folder, path), text);
  const launcher = resolve(folder, 'node_modules/bmzdp/dist/kernel-setup/launch.js');
  await installKernelspec(join(folder, PROJECT_DATA_FOLDER), launcher);
}

export function installProject(folder: string): void {
  if (!npm('install --prefer-offline --no-audit --no-fund --loglevel=error', folder))
    throw new InputError(`The project is in ${folder}, but \`npm install\` failed. Mend the cause, and run it there.`);
}

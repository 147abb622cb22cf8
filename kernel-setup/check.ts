import { existsSync, readFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { InputError } from '../lib/base/input-error.js';
import { HeadlessKernel } from './headless.js';
import { findJupyter, HOW_TO_GET_JUPYTER, PROJECT_DATA_FOLDER } from './jupyter.js';
import { LAUNCHER, specFolder, userDataFolder } from './kernelspec.js';
import { loadZeromq } from './tslab/bundled.js';

const REINSTALL = 'Run `bmzdp kernel install`.';

function checkSpec(dataFolder?: string): string {
  const usual = [...(process.env.JUPYTER_PATH ?? '').split(delimiter), userDataFolder(), PROJECT_DATA_FOLDER];
  const files = (dataFolder ? [dataFolder] : usual).filter(Boolean).map((one) => join(specFolder(one), 'kernel.json'));
  const file = files.find((path) => existsSync(path));
  if (!file) throw new InputError(`The kernel is not installed: there is no ${files.join(' or ')}. ${REINSTALL}`);
  let programs: string[];
  try {
    const [node, launcher] = JSON.parse(readFileSync(file, 'utf8')).argv;
    programs = [node, launcher];
  } catch {
    throw new InputError(`${file} is damaged. ${REINSTALL}`);
  }
  for (const program of programs)
    if (!existsSync(program)) throw new InputError(`${file} starts ${program}, which is not there. ${REINSTALL}`);
  return `Kernelspec: ${file}${programs[1] === LAUNCHER ? '' : ` (it starts another copy of bmzdp: ${programs[1]})`}`;
}

function checkSockets(): string {
  try {
    loadZeromq();
  } catch (error) {
    throw new InputError(`ZeroMQ, which talks to Jupyter, does not load: ${error}. Run \`npm rebuild zeromq\`.`);
  }
  return 'ZeroMQ loads.';
}

async function checkCell(): Promise<string> {
  const kernel = new HeadlessKernel(process.cwd());
  const code = "import { Figure } from 'bmzdp'; await new Figure([{ y: [1, 2] }]).toSvg();";
  const failure = await kernel.execute(code, () => {}).finally(() => kernel.close());
  if (failure) throw new InputError(`A test cell failed: ${failure.evalue}\nRun \`npm install\`, then check again.`);
  return 'A test cell imported bmzdp and drew a figure.';
}

/** Tells `report` of each part that works, and throws at the first that does not. */
export async function checkKernel(report: (line: string) => void, dataFolder?: string): Promise<void> {
  report(checkSpec(dataFolder));
  report(checkSockets());
  report(await checkCell());
  // Editors such as VS Code start a kernel without Jupyter, so its absence is no failure.
  const jupyter = findJupyter();
  report(jupyter ? `Jupyter: ${jupyter.command} ${jupyter.version}` : HOW_TO_GET_JUPYTER);
}

import type { Command } from 'commander';

async function init(folder: string, { install }: { install: boolean }): Promise<void> {
  const { createProject, installProject } = await import('../../kernel-setup/project.js');
  await createProject(folder);
  if (install) {
    console.error('Installing the packages that the project needs, which can take a few minutes.');
    installProject(folder);
  }
  console.log(`Made a project in ${folder}. In that folder${install ? '' : ', after `npm install`'}:
  npm run notebook    opens your notebook in Jupyter
  npm start           runs it without Jupyter, and writes out/analysis.html`);
}

export function register(program: Command): void {
  program
    .command('init')
    .description('make a project for your own trial, with a template notebook and the kernel')
    .argument('<folder>', 'where to make it')
    .option('--no-install', 'write the files, but leave `npm install` for later')
    .action(init);
}

import { join } from 'node:path';
import type { Command } from 'commander';

interface Place {
  prefix?: string;
}

const dataFolder = ({ prefix }: Place): string | undefined => prefix && join(prefix, 'share/jupyter');

async function install(place: Place): Promise<void> {
  const { installKernelspec, userDataFolder } = await import('../../kernel-setup/kernelspec.js');
  const folder = await installKernelspec(dataFolder(place) ?? userDataFolder());
  console.log(`Installed the kernel "TypeScript (bmzdp)" in ${folder}.`);
}

async function check(place: Place): Promise<void> {
  const { checkKernel } = await import('../../kernel-setup/check.js');
  await checkKernel(console.log, dataFolder(place));
}

async function open(args: string[]): Promise<void> {
  const { openJupyter } = await import('../../kernel-setup/jupyter.js');
  process.exitCode = await openJupyter(args);
}

export function register(program: Command): void {
  const kernel = program.command('kernel').description('set up the TypeScript kernel for Jupyter');
  const prefix = ['--prefix <folder>', "a virtual or conda environment, in place of the user's own folder"] as const;
  kernel
    .command('install')
    .description('make the kernel known to Jupyter and to editors')
    .option(...prefix)
    .action(install);
  kernel
    .command('check')
    .description('check that the kernel is installed and runs a cell')
    .option(...prefix)
    .action(check);
  kernel
    .command('open')
    .description('open Jupyter with the kernel ready, installing nothing outside this folder')
    .argument('[arguments...]', 'passed to Jupyter: a notebook or a folder, and options such as --no-browser')
    .allowUnknownOption()
    .action(open);
}

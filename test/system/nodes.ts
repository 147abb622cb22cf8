// The oldest Node that the package supports and the newest, each with its own npm, from conda-forge.
import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { ROOT, scratchFolder, succeed } from '../support/workspace.js';

const [OLDEST] = JSON.parse(readFileSync(join(ROOT, 'package.json'), 'utf8')).engines.node.match(/\d+\.\d+/);
const PACKAGES = { oldest: `nodejs=${OLDEST}`, newest: 'nodejs' };

export const AGES = Object.keys(PACKAGES);

const NO_MICROMAMBA =
  'These tests install the oldest and the newest Node with micromamba, which is not on the PATH. Install ' +
  "conda-forge's package `micromamba` (with conda: `conda install -c conda-forge micromamba`), and run them again.";

/** A user's environment with that Node first on the PATH, and none of the checkout's commands. */
function environment(bin) {
  const path = process.env.PATH.split(delimiter).filter((folder) => !folder.includes('node_modules'));
  const npm = { npm_config_prefer_offline: 'true', npm_config_audit: 'false', npm_config_fund: 'false' };
  return { PATH: [bin, ...path].join(delimiter), ...npm };
}

function install(age) {
  assert.equal(spawnSync('micromamba', ['--version']).status, 0, NO_MICROMAMBA);
  const prefix = join(scratchFolder('bmzdp-node-'), age);
  const channel = ['--override-channels', '--channel', 'conda-forge'];
  succeed('micromamba', ['create', '--yes', '--quiet', '--prefix', prefix, ...channel, PACKAGES[age]], ROOT);
  const env = environment(join(prefix, 'bin'));
  const { node, npm } = JSON.parse(succeed('npm', ['version', '--json'], prefix, env));
  const isAsMeant = age === 'oldest' ? node.startsWith(`${OLDEST}.`) : parseInt(node) > parseInt(OLDEST);
  assert.ok(isAsMeant, `conda-forge gave Node ${node} as the ${age}.`);
  console.log(`    The ${age} Node is ${node}, with npm ${npm}.`);
  return { node: join(prefix, 'bin/node'), env };
}

const installed = {};

/** The program of the `oldest` or `newest` Node, and an environment for it. It is installed when first asked for. */
export const nodeOf = (age) => (installed[age] ??= install(age));

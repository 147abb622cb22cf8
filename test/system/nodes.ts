// The oldest Node that the package supports and the newest, each with its own npm, from conda-forge.
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { ROOT, succeed } from '../support/workspace.js';
import { installFromCondaForge } from './conda-forge.js';

const [OLDEST] = JSON.parse(readFileSync(join(ROOT, 'package.json'), 'utf8')).engines.node.match(/\d+\.\d+/);
const PACKAGES = { oldest: `nodejs=${OLDEST}`, newest: 'nodejs' };

export const AGES = Object.keys(PACKAGES);

/** A user's environment with that Node first on the PATH, and none of the checkout's commands. */
function environment(bin) {
  const path = process.env.PATH.split(delimiter).filter((folder) => !folder.includes('node_modules'));
  const npm = { npm_config_prefer_offline: 'true', npm_config_audit: 'false', npm_config_fund: 'false' };
  return { PATH: [bin, ...path].join(delimiter), ...npm };
}

function install(age) {
  const bin = installFromCondaForge(PACKAGES[age]);
  const env = environment(bin);
  const { node, npm } = JSON.parse(succeed('npm', ['version', '--json'], bin, env));
  const isAsMeant = age === 'oldest' ? node.startsWith(`${OLDEST}.`) : parseInt(node) > parseInt(OLDEST);
  assert.ok(isAsMeant, `conda-forge gave Node ${node} as the ${age}.`);
  console.log(`    The ${age} Node is ${node}, with npm ${npm}.`);
  return { node: join(bin, 'node'), env };
}

const installed = {};

/** The program of the `oldest` or `newest` Node, and an environment for it. It is installed when first asked for. */
export const nodeOf = (age) => (installed[age] ??= install(age));

import assert from 'node:assert/strict';
import { cpuQuota } from '../../lib/base/cpu-quota.js';
import { succeed, ROOT } from '../support/workspace.js';

const V2 = '42 32 0:39 / /sys/fs/cgroup rw,relatime shared:9 - cgroup2 cgroup2 rw\n';
const v1 = (group) => `35 32 0:32 ${group} /sys/fs/cgroup/cpuset rw - cgroup cgroup rw,cpuset
33 32 0:30 ${group} /sys/fs/cgroup/cpu,cpuacct rw - cgroup cgroup rw,cpu,cpuacct\n`;

/** The files of a system with these mounts and groups, and with `files` under /sys/fs/cgroup. */
const system = (mountinfo, cgroup, files) => ({
  '/proc/self/mountinfo': mountinfo,
  '/proc/self/cgroup': cgroup,
  ...Object.fromEntries(Object.entries(files).map(([path, text]) => [`/sys/fs/cgroup/${path}`, `${text}\n`])),
});

function quota(mountinfo, cgroup, files) {
  const all = system(mountinfo, cgroup, files);
  return cpuQuota((path) => all[path] ?? '');
}

describe("a container's CPU quota", () => {
  it('is read from version 2 of control groups', () => {
    assert.equal(quota(V2, '0::/\n', { 'cpu.max': '150000 100000' }), 1.5);
    assert.equal(quota(V2, '0::/\n', { 'cpu.max': 'max 100000' }), Infinity);
  });

  it('is the tightest of the group and those above it', () => {
    const files = { 'a/cpu.max': '800000 100000', 'a/b/cpu.max': '100000 50000', 'a/b/c/cpu.max': 'max 100000' };
    assert.equal(quota(V2, '0::/a/b/c\n', { ...files, 'other/cpu.max': '1000 100000' }), 2);
  });

  it("is read from version 1, whether the host's groups are mounted or only the container's", () => {
    const groups = '5:cpuset:/elsewhere\n4:cpu,cpuacct:/docker/a b\n0::/\n';
    const files = (folder, time) => ({
      [`cpu,cpuacct/${folder}cpu.cfs_quota_us`]: time,
      [`cpu,cpuacct/${folder}cpu.cfs_period_us`]: 100000,
    });
    assert.equal(quota(v1('/'), groups, files('docker/a b/', 300000)), 3);
    assert.equal(quota(v1('/docker/a\\040b'), groups, files('', 50000)), 0.5);
    assert.equal(quota(v1('/docker/another'), groups, files('', 50000)), Infinity);
    assert.equal(quota(v1('/'), groups, files('', -1)), Infinity);
  });

  it('is absent where there are no control groups', () => assert.equal(quota('', '', {}), Infinity));

  it('sets the number of workers of a fit and of a study on a host of 64 cores, unless `threads` does', () => {
    const program = `
      const [fs, os] = [require('node:fs'), require('node:os')];
      const { readFileSync } = fs;
      const files = ${JSON.stringify(system(V2, '0::/\n', { 'cpu.max': '150000 100000' }))};
      fs.readFileSync = (path, ...rest) => files[path] ?? readFileSync(path, ...rest);
      os.availableParallelism = () => 64;
      require('node:module').syncBuiltinESMExports();
      let workers = 0;
      process.on('worker', () => workers++);
      import('bmzdp').then(async ({ model, simulateTrial, study }) => {
        const builder = model(simulateTrial({ participants: 60 }).trial);
        const sampling = { warmup: 20, draws: 20 };
        for (const work of [
          () => builder.fit(sampling),
          () => builder.fit({ ...sampling, threads: 3 }),
          () => study().sizes(60).replicates(4).sampling(sampling).run(),
        ]) {
          workers = 0;
          await work();
          console.log(workers);
        }
      });`;
    assert.equal(succeed(process.execPath, ['-e', program], ROOT), '2\n3\n2\n');
  });
});

// A one-node Slurm cluster on loopback, with all its files in one scratch folder. Needs Debian's slurm-wlm and munge.
import { execFileSync, spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { chmodSync, existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { availableParallelism, hostname, tmpdir, userInfo } from 'node:os';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';

async function freePorts(count) {
  const servers = Array.from({ length: count }, () => createServer().listen(0, '127.0.0.1'));
  await Promise.all(servers.map((server) => once(server, 'listening')));
  const ports = servers.map((server) => server.address().port);
  await Promise.all(servers.map((server) => once(server.close(), 'close')));
  return ports;
}

/** `configuration` is more lines of slurm.conf. */
export async function startSlurm(configuration) {
  const folder = mkdtempSync(join(tmpdir(), 'bmzdp-slurm-'));
  const at = (name) => join(folder, name);
  const [controllerPort, nodePort] = await freePorts(2);
  const [host, user] = [hostname().split('.')[0], userInfo().username];
  for (const name of ['state', 'spool']) mkdirSync(at(name));
  writeFileSync(
    at('slurm.conf'),
    `ClusterName=local
SlurmctldHost=${host}(127.0.0.1)
SlurmctldPort=${controllerPort}
SlurmdPort=${nodePort}
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
SlurmUser=${user}
SlurmdUser=${user}
AuthInfo=socket=${at('munge.sock')}
ProctrackType=proctrack/linuxproc
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SchedulerParameters=sched_interval=1,batch_sched_delay=0
${configuration}
StateSaveLocation=${at('state')}
SlurmdSpoolDir=${at('spool')}
SlurmctldPidFile=${at('slurmctld.pid')}
SlurmdPidFile=${at('slurmd.pid')}
SlurmctldLogFile=${at('slurmctld.log')}
SlurmdLogFile=${at('slurmd.log')}
SlurmdParameters=config_overrides
NodeName=${host} NodeAddr=127.0.0.1 CPUs=${Math.min(2, availableParallelism())} RealMemory=2000
PartitionName=main Nodes=ALL Default=YES State=UP
`,
  );
  const settings = { SLURM_CONF: at('slurm.conf'), PATH: `${process.env.PATH}:/usr/sbin` };
  const env = { ...process.env, ...settings };
  const daemons = [];
  const start = (command, ...args) => daemons.unshift(spawn(command, args, { env, cwd: folder, stdio: 'ignore' }));
  const ask = (command, ...args) => spawnSync(command, args, { env, encoding: 'utf8' });

  async function until(what, isSo) {
    for (let tries = 0; tries < 800; tries++) {
      if (isSo()) return;
      if (daemons.some((daemon) => daemon.exitCode !== null)) break;
      await setTimeout(250);
    }
    const logs = ['munged.log', 'slurmctld.log', 'slurmd.log'].map(at).filter(existsSync);
    throw new Error(`Gave up waiting for ${what}.\n${logs.map((log) => readFileSync(log, 'utf8')).join('\n')}`);
  }

  async function stop() {
    for (const daemon of daemons) if (daemon.kill()) await once(daemon, 'exit');
    rmSync(folder, { recursive: true });
  }

  try {
    execFileSync('mungekey', ['-c', '-k', at('munge.key')], { env });
    const files = {
      'key-file': 'munge.key',
      socket: 'munge.sock',
      'pid-file': 'munged.pid',
      'log-file': 'munged.log',
      'seed-file': 'munged.seed',
    };
    chmodSync(folder, 0o755);
    start('munged', '--foreground', ...Object.entries(files).map(([flag, name]) => `--${flag}=${at(name)}`));
    await until('munge', () => existsSync(at('munge.sock')));
    start('slurmctld', '-D');
    start('slurmd', '-D');
    await until('the node', () => ask('sinfo', '-h', '-o', '%t').stdout.trim() === 'idle');
  } catch (error) {
    await stop();
    throw error;
  }
  const isEmpty = ({ status, stdout }) => status === 0 && stdout === '';
  return { env: settings, stop, drained: () => until('the jobs', () => isEmpty(ask('squeue', '-h'))) };
}

// Starts a Slurm of one node on loopback, for the tests and for trying the executor. Needs root,
// and Debian's slurmctld, slurmd, slurm-client and munge.
//   node scripts/one-node-slurm.mjs [MAX_ARRAY_SIZE]
// It prints what to set SLURM_CONF to, and stops at Ctrl+C.
import { execFileSync, spawn } from 'node:child_process'
import { lookup } from 'node:dns/promises'
import { once } from 'node:events'
import { chmodSync, existsSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs'
import { createServer } from 'node:net'
import { hostname, tmpdir } from 'node:os'
import { join } from 'node:path'
import { setTimeout as sleep } from 'node:timers/promises'

const PATIENCE_MS = 60_000

async function freePorts(count) {
  const servers = Array.from({ length: count }, () => createServer().listen(0, '127.0.0.1'))
  await Promise.all(servers.map((server) => once(server, 'listening')))
  const ports = servers.map((server) => server.address().port)
  await Promise.all(servers.map((server) => once(server.close(), 'close')))
  return ports
}

async function until(holds, what) {
  for (const start = Date.now(); !holds(); await sleep(100))
    if (Date.now() - start > PATIENCE_MS) throw new Error(`Gave up waiting for ${what}.`)
}

// The daemons bind whatever the host's name resolves to.
const { address } = await lookup(hostname(), { family: 4 })
if (!address.startsWith('127.'))
  throw new Error(`This host's name resolves to ${address}, so Slurm would not stay on loopback.`)

const folder = mkdtempSync(join(tmpdir(), 'slurm-'))
const at = (name) => join(folder, name)
chmodSync(folder, 0o755)
for (const name of ['state', 'spool']) mkdirSync(at(name))
const [controllerPort, nodePort] = await freePorts(2)
const settings = {
  ClusterName: 'bankwise',
  SlurmctldHost: `localhost(${address})`,
  SlurmctldPort: controllerPort,
  SlurmdPort: nodePort,
  CommunicationParameters: 'NoCtldInAddrAny,NoInAddrAny',
  SlurmUser: 'root',
  AuthInfo: `socket=${at('munge.sock')}`,
  StateSaveLocation: at('state'),
  SlurmdSpoolDir: at('spool'),
  SlurmctldPidFile: at('controller.pid'),
  SlurmdPidFile: at('node.pid'),
  ProctrackType: 'proctrack/linuxproc',
  TaskPlugin: 'task/none',
  SelectType: 'select/cons_tres',
  SelectTypeParameters: 'CR_CPU',
  SlurmdParameters: 'config_overrides',
  SchedulerParameters: 'batch_sched_delay=0,sched_interval=1,sched_min_interval=0',
  MaxArraySize: process.argv[2] ?? 1001,
  NodeName: `localhost NodeAddr=${address} CPUs=2 RealMemory=2048`,
  PartitionName: 'main Nodes=ALL Default=YES State=UP',
}
writeFileSync(
  at('slurm.conf'),
  Object.entries(settings)
    .map(([key, value]) => `${key}=${value}\n`)
    .join(''),
)

const env = { ...process.env, SLURM_CONF: at('slurm.conf') }
const run = (command, ...args) =>
  execFileSync(command, args, { env, encoding: 'utf8', stdio: ['ignore', 'pipe', 'ignore'] })
const daemons = []
const start = (command, ...args) =>
  daemons.unshift(spawn(command, args, { env, stdio: 'ignore', detached: true }))
const says = (wanted, ...command) => {
  try {
    return run(...command).trim() === wanted
  } catch {
    return false
  }
}
const stopped = Promise.race([once(process, 'SIGINT'), once(process, 'SIGTERM')])
try {
  run('mungekey', '-c', '-k', at('munge.key'))
  start(
    'munged',
    '-F',
    `--socket=${at('munge.sock')}`,
    `--key-file=${at('munge.key')}`,
    `--pid-file=${at('munge.pid')}`,
    `--seed-file=${at('munge.seed')}`,
  )
  await until(() => existsSync(at('munge.sock')), 'munged')
  start('slurmctld', '-D')
  start('slurmd', '-D', '-N', 'localhost')
  await until(() => says('idle', 'sinfo', '--noheader', '--format=%T'), 'Slurm')
  console.log(env.SLURM_CONF)
  await stopped
  run('scancel', '--partition=main')
  await until(() => says('', 'squeue', '--noheader'), 'the end of the jobs')
} finally {
  for (const daemon of daemons) if (daemon.kill()) await once(daemon, 'exit')
  rmSync(folder, { recursive: true, force: true })
}

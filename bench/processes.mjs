import { execFileSync, spawn } from 'node:child_process'
import { once } from 'node:events'
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { createInterface } from 'node:readline'

/** The Node that the user started npm with, which is also the one that would start the CLI. */
const NODE = process.env.npm_node_execpath ?? process.execPath
const REPORT_MEMORY = `data:text/javascript,${encodeURIComponent(
  "import { appendFileSync } from 'node:fs'; process.on('exit', () => appendFileSync(process.env.PEAKS, process.resourceUsage().maxRSS + ' '))",
)}`

/** A command's output, and the user and system time of all its processes. */
function timed(command, env = {}) {
  const options = { encoding: 'utf8', maxBuffer: 2 ** 28, env: { ...process.env, ...env } }
  const lines = execFileSync('sh', ['-c', '"$@" && echo && times', 'sh', ...command], options)
    .trim()
    .split('\n')
  const times = [...lines.at(-1).matchAll(/(\d+)m([\d.]+)s/g)]
  return {
    output: lines[0],
    seconds: times.reduce((total, [, m, s]) => total + 60 * m + Number(s), 0),
  }
}

/** A command's CPU and wall time, the peak memory of its Node processes together, and its first line. */
export function timeBankwise(folder, ...args) {
  const PEAKS = join(folder, 'peaks')
  writeFileSync(PEAKS, '')
  const env = { PEAKS, NODE_OPTIONS: `--import ${REPORT_MEMORY}`, BANKWISE_HOME: folder }
  const start = performance.now()
  const { output, seconds } = timed([NODE, 'bin.mjs', ...args], env)
  const wallSeconds = (performance.now() - start) / 1000
  const peaksKiB = readFileSync(PEAKS, 'utf8').trim().split(' ').map(Number)
  const megabytes = (peaksKiB.reduce((a, b) => a + b) * 1024) / 1e6
  return { output, seconds, wallSeconds, megabytes }
}

/** The same with its JSON. */
export function runBankwise(folder, ...args) {
  const { output, ...used } = timeBankwise(folder, ...args, '--json')
  return { result: JSON.parse(output), ...used }
}

/** Gives `use` the address of a workbench on this data folder, and its process's id. */
export async function withWorkbench(folder, use) {
  const env = { ...process.env, BANKWISE_HOME: folder }
  const child = spawn(NODE, ['bin.mjs', '--no-open'], { env, stdio: ['ignore', 'pipe', 'ignore'] })
  try {
    const [url] = await once(createInterface({ input: child.stdout }), 'line')
    return await use(url, child.pid)
  } finally {
    child.kill()
    await once(child, 'exit')
  }
}

/**
 * DRAMsim3 runs for a number of cycles, not to the end of a trace. It is stopped short of the end,
 * so that it is never charged for idle cycles, and rated by the requests that it finished.
 */
export function runDramsim3(folder, binary, trace, cycles, requests) {
  const config = join(folder, 'dramsim3.ini')
  writeFileSync(config, dramsim3Config())
  const { seconds } = timed([
    binary,
    config,
    '-c',
    String(Math.round(0.8 * cycles)),
    '-t',
    trace,
    '-o',
    folder,
  ])
  const [stats] = Object.values(JSON.parse(readFileSync(join(folder, 'dramsim3.json'), 'utf8')))
  const done = stats.num_reads_done + stats.num_writes_done
  if (done > 0.999 * requests) throw new Error('DRAMsim3 reached the end of the trace, and idled.')
  return done / seconds
}

/** Bankwise's default device and mapping, under DRAMsim3's usual controller. */
function dramsim3Config() {
  const devices = JSON.parse(readFileSync('resources/devices/devices.json', 'utf8'))
  const { tCkNs, timingCycles } = devices.find(({ name }) => name === 'DDR4-2400R-4Gb-x8')
  const timings = Object.entries(timingCycles).map(([name, cycles]) => [
    /^CW?L$/.test(name) ? name : `t${name}`,
    cycles,
  ])
  const sections = {
    dram_structure: {
      protocol: 'DDR4',
      bankgroups: 4,
      banks_per_group: 4,
      rows: 32768,
      columns: 1024,
      device_width: 8,
      BL: 8,
    },
    timing: { tCK: tCkNs, AL: 0, ...Object.fromEntries(timings) },
    system: {
      channel_size: 4096,
      channels: 1,
      bus_width: 64,
      address_mapping: 'chrarobabgco',
      cmd_queue_size: 8,
      trans_queue_size: 32,
    },
    other: { epoch_period: 2e9, output_level: 1 },
  }
  const lines = (keys) => Object.entries(keys).map(([key, value]) => `${key} = ${value}\n`)
  return Object.entries(sections)
    .map(([name, keys]) => `[${name}]\n${lines(keys).join('')}`)
    .join('')
}

/** So that no result is reused. It is removed when the benchmark ends. */
export function newFolder() {
  const folder = mkdtempSync(join(tmpdir(), 'bankwise-bench-'))
  folders.push(folder)
  return folder
}

const folders = []
const remove = (folder) => rmSync(folder, { recursive: true, force: true })
process.on('exit', () => folders.forEach(remove))

/** The same, but removed at once. */
export function inNewFolder(measure) {
  const folder = newFolder()
  try {
    return measure(folder)
  } finally {
    remove(folder)
  }
}

export const describe = ({ seconds, wallSeconds, megabytes }) =>
  `${wallSeconds.toFixed(1)} s, ${seconds.toFixed(1)} s of CPU time, ${megabytes.toFixed(0)} MB`

/** Writes an experiment of so many sizes of the input buffer, and returns its path. */
export function sweepIn(folder, workload, schemes, points) {
  const path = join(folder, 'sweep.yaml')
  const sweep = { 'accelerator.buffers.inputKiB': { from: 17, to: 16 + points, step: 1 } }
  writeFileSync(path, JSON.stringify({ workloads: [workload], schemes, sweep }))
  return path
}

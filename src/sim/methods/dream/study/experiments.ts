import { PAPER_WINDOW } from '../mapping'
import { copyCycles } from '../mapping/online'
import type { StudyExperiment, StudyTrace } from '../../../study/study'

/** The paper costs a row of 4 Kbit in each chip, which is that of a rank of x4 chips. */
export const CHIP_ROW_BITS = 4096
export const EXCHANGE_CYCLES = 2 * copyCycles(CHIP_ROW_BITS)
export const DEVICE = 'DDR3-1600K-4Gb-x8'
const FIXED = ['rbc', 'xor', 'minimalist']

const SHORTEST_WINDOW = 1000
const WINDOWS_PER_TRACE = 10
const MIXES_PER_SIZE = 10
const dram = { device: DEVICE, ranks: 1, writeQueue: 64, addresses: 'wrap' }

function online(window: number): unknown {
  return { name: 'dream-online', mapping: { window, exchangeCycles: EXCHANGE_CYCLES } }
}

function variant(name: string, mapping: unknown): unknown {
  return { name, preset: 'dream', mapping }
}

/** Mixes of 4 and of 8 traces, taken in order, and from the start again where they run out. */
function mixesOf(traces: readonly StudyTrace[]): string[] {
  const programs = traces.filter(({ hasInstructions }) => hasInstructions)
  return [4, 8].flatMap((size) =>
    Array.from({ length: Math.min(MIXES_PER_SIZE, Math.ceil(programs.length / size)) }, (_, mix) =>
      Array.from(
        { length: size },
        (_, core) => programs[(mix * size + core) % programs.length]!.workload,
      ).join('+'),
    ),
  )
}

export function experiments(traces: readonly StudyTrace[]): StudyExperiment[] {
  const pingPong = {
    workloads: ['pingpong:requests=65536,footprintBytes=262144'],
    dram,
    schemes: [...FIXED, 'dream', online(SHORTEST_WINDOW)],
  }
  if (traces.length === 0) return [{ name: 'ping-pong', spec: pingPong }]
  const shortest = Math.min(...traces.map(({ requests }) => requests))
  const window = Math.min(
    PAPER_WINDOW,
    Math.max(SHORTEST_WINDOW, Math.floor(shortest / WINDOWS_PER_TRACE)),
  )
  const workloads = traces.map(({ workload }) => workload)
  const halves = traces
    .filter(({ requests }) => requests > 1)
    .map(({ workload }) => `${workload}:skipPercent=50`)
  const variants = [
    variant('dream-no-xor', { xor: false }),
    variant('dream-sort', { estimator: 'sort' }),
  ]
  return [
    {
      name: 'programs',
      spec: {
        workloads: [...workloads, ...mixesOf(traces)],
        dram,
        schemes: [...FIXED, 'dream', online(window), ...variants],
      },
    },
    {
      name: 'held-out',
      spec: {
        workloads: halves,
        dram,
        schemes: ['xor', 'dream', variant('dream-held-out', { profile: 'skipped' })],
      },
    },
    { name: 'ping-pong', spec: pingPong },
  ].filter(({ spec }) => spec.workloads.length > 0)
}

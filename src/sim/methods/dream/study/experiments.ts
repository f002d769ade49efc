import { PAPER_WINDOW } from '../mapping'
import { copyCycles } from '../mapping/online'
import type { StudyExperiment, StudyTrace } from '../../../study/study'

/** The size of a row in one chip, as the paper costs it: 4 Kbit, which is that of a rank of x4 chips. */
export const CHIP_ROW_BITS = 4096
export const EXCHANGE_CYCLES = 2 * copyCycles(CHIP_ROW_BITS)
export const DEVICE = 'DDR3-1600K-4Gb-x8'
const FIXED = ['rbc', 'xor', 'minimalist']

const SHORTEST_WINDOW = 1000
const WINDOWS_PER_TRACE = 10
const MIXES_PER_SIZE = 10
const dram = { device: DEVICE, ranks: 1, writeQueue: 64, addresses: 'wrap' }

function buildOnlineScheme(window: number): unknown {
  return { name: 'dream-online', mapping: { window, exchangeCycles: EXCHANGE_CYCLES } }
}

function buildVariant(name: string, mapping: unknown): unknown {
  return { name, preset: 'dream', mapping }
}

/** Mixes of 4 and of 8 traces, taken in order, and from the start again where they run out. */
function buildMixes(traces: readonly StudyTrace[]): string[] {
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

export function listExperiments(traces: readonly StudyTrace[]): StudyExperiment[] {
  const pingPong = {
    workloads: ['pingpong:requests=65536,footprintBytes=262144'],
    dram,
    schemes: [...FIXED, 'dream', buildOnlineScheme(SHORTEST_WINDOW)],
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
    buildVariant('dream-no-xor', { xor: false }),
    buildVariant('dream-sort', { estimator: 'sort' }),
  ]
  return [
    {
      name: 'programs',
      spec: {
        workloads: [...workloads, ...buildMixes(traces)],
        dram,
        schemes: [...FIXED, 'dream', buildOnlineScheme(window), ...variants],
      },
    },
    {
      name: 'held-out',
      spec: {
        workloads: halves,
        dram,
        schemes: ['xor', 'dream', buildVariant('dream-held-out', { profile: 'skipped' })],
      },
    },
    { name: 'ping-pong', spec: pingPong },
  ].filter(({ spec }) => spec.workloads.length > 0)
}

import { sum } from '../../../base/math'
import { computeDirectly, countDifferences, seededValues } from '../../../chip/direct'
import { BankChecker } from '../hardware/checker'
import { Datapath } from '../hardware/datapath'
import { type BankedChip, type BankedLayer, BUFFER_KINDS, type BufferKind } from '../hardware/layer'
import { combineObservers, type BankObserver } from '../hardware/observer'
import { type BankOptions, type BankRun, simulateBanks } from '../hardware/simulator'
import { buildNest, ONE_IMAGE } from '../../../plan/nest'
import { Problem } from '../../../plan/planning/problem'
import { rolling } from '../planner'
import { allocate } from '../planner/allocation'
import { bankedLayer } from '../planner/shape'
import { idealCycles } from '../../../plan/timing'
import { inlineNetwork } from '../../../workload/inline'
import { cell, type NumberCell, type Section } from '../../../study/study'
import { ACCELERATOR, CHIP, type Workload } from './setup'

type Checked = BankRun & { readonly violations: number }

/** Simulates a layer on the banks under the checker, or gives `null` if it does not fit. Ping-pong buffers plan for half of the banks. */
function simulateAndCheck(
  layer: BankedLayer,
  chip: BankedChip,
  options: BankOptions,
  also?: BankObserver,
): Checked | null {
  const { kind } = options
  const plan = allocate(layer, kind === 'ping-pong' ? { ...chip, banks: chip.banks / 2 } : chip)
  if (!plan) return null
  const checker = BankChecker.of(chip, kind)
  const run = simulateBanks(layer, chip, plan, {
    ...options,
    observer: combineObservers(also ? [checker, also] : [checker]),
  })
  return { ...run, violations: checker.violations }
}

function sumBankRuns(
  { layers }: Workload,
  kind: BufferKind,
): Record<'steps' | 'cycles' | 'fills' | 'deferred' | 'violations', number> | null {
  if (
    kind === 'ping-pong' &&
    layers.some(({ layer }) => !allocate(layer, { ...CHIP, banks: CHIP.banks / 2 }))
  )
    return null
  const runs = layers.map(({ layer }) => simulateAndCheck(layer, CHIP, { kind })!)
  const total = (key: keyof NonNullable<ReturnType<typeof sumBankRuns>>): number =>
    sum(runs.map((run, index) => run[key] * layers[index]!.times))
  return {
    steps: total('steps'),
    cycles: total('cycles'),
    fills: total('fills'),
    deferred: total('deferred'),
    violations: total('violations'),
  }
}

function countTimelineCycles({ layers }: Workload): number {
  const planLayer = rolling.create({}).planLayer!
  return sum(
    layers.map(
      ({ nest, copies }) =>
        copies *
        idealCycles(nest, planLayer(new Problem(nest, ACCELERATOR, 'single'))!, ACCELERATOR),
    ),
  )
}

export function reportBuffers(all: readonly Workload[]): Section {
  const totals = all.map((workload) => BUFFER_KINDS.map((kind) => sumBankRuns(workload, kind)))
  const getRollingTotals = (index: number): NonNullable<ReturnType<typeof sumBankRuns>> =>
    totals[index]![0]!
  const rows = all.flatMap(({ name }, index) =>
    BUFFER_KINDS.map((kind, at): (string | NumberCell)[] => {
      const total = totals[index]![at]
      if (!total) return [`${name}, ${kind}`, 'a layer does not fit', '', '', '', '', '']
      const { steps, cycles, fills, deferred, violations } = total
      return [
        `${name}, ${kind}`,
        cell(cycles, 0),
        cell(100 * (cycles / getRollingTotals(index).cycles - 1), 2),
        ...[steps, fills, deferred, violations].map((count) => cell(count, 0)),
      ]
    }),
  )
  const against = all.map((workload, index) => {
    const simulated = getRollingTotals(index).cycles
    const timeline = countTimelineCycles(workload)
    return [
      workload.name,
      cell(simulated, 0),
      cell(timeline, 0),
      cell(100 * (timeline / simulated - 1), 2),
    ]
  })
  return {
    tables: [
      {
        name: 'buffers',
        title: 'The banks cycle by cycle, with ideal external memory',
        header: [
          'Network and buffers',
          'Cycles',
          'Over rolling (%)',
          'Steps',
          'Words filled',
          'Writes deferred',
          'Faults found',
        ],
        rows,
      },
      {
        name: 'timeline',
        title: "The common timeline's cycles for a ring, with ideal external memory",
        header: ['Network', 'Banks, cycle by cycle', 'Timeline', 'Difference (%)'],
        rows: against,
      },
    ],
  }
}

/** Runs real values through a layer that is cut both ways on a small chip, and compares with a direct convolution. */
export function checkRealValues(): Section {
  const chip = { lanes: 4, elements: 4, banks: 8, inputDepth: 72, weightDepth: 72 }
  const input = { height: 20, width: 12, channels: 7 }
  const given = inlineNetwork('small', [
    { kind: 'conv', input, filters: 38, kernel: 3, padding: 1 },
  ]).layers[0]!
  const layer = bankedLayer(buildNest(given, ONE_IMAGE))
  const inputs = seededValues(layer.height * layer.width * layer.channels, 8, 1)
  const weights = seededValues(layer.filters * layer.taps * layer.channels, 8, 2)
  const direct = computeDirectly(
    given,
    inputs,
    (filter, channel, tap) => weights[(filter * layer.taps + tap) * layer.channels + channel]!,
  )
  const row = (label: string, options: BankOptions): (string | NumberCell)[] => {
    const datapath = new Datapath(layer, chip, inputs, weights)
    const { cycles, violations } = simulateAndCheck(layer, chip, options, datapath)!
    return [
      label,
      ...[cycles, violations, countDifferences(datapath.sums, direct)].map((count) =>
        cell(count, 0),
      ),
    ]
  }
  const table = {
    name: 'values',
    title: `INT8 values through a small chip, against the ${direct.length} sums of a direct convolution`,
    header: ['Buffers', 'Cycles', 'Faults found', 'Wrong sums'],
    rows: [
      ...BUFFER_KINDS.map((kind) => row(kind, { kind })),
      row('rolling, without the free-slot rule', { kind: 'rolling', freeSlotRule: false }),
    ],
  }
  return { tables: [table] }
}

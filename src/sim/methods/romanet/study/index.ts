import { CITATIONS } from '../../citations'
import { mean, sum } from '../../../base/math'
import { DEVICES } from '../../../dram/standards/device'
import { buildStudyBars, type Case, groupCases } from '../../../study/cases'
import {
  cell,
  type Findings,
  type Study,
  type StudyBars,
  type StudyExperiment,
  type StudyRun,
  type StudyTable,
} from '../../../study/study'
import { COMMANDS, runEnergyPj } from '../../../study/transfers'
import { KINDS, computeSaving } from './counts'
import { Plans, buildPlanTables } from './plans'

const DENSE = ['alexnet', 'vgg16', 'mobilenet']
const PRUNED = 'mobilenet-amc'
const SCHEMES = ['romanet', 'smartshuttle-searched', 'smartshuttle']
/** ROMANet's plans under its baseline's mapping. */
const REMAPPED = {
  name: 'romanet, bank by bank',
  preset: 'romanet',
  mapping: 'bank:row:column:bankgroup',
}
const CHIP_BITS = 8
const CHIPS = [1, 2, 4, 8]

/** The DRAM of Table II: one x8 chip, and a controller that does not reorder. */
const DRAM = { device: 'DDR3-1600K-2Gb-x8', ranks: 1, busBits: CHIP_BITS, scheduler: 'fcfs' }
const { tCkNs } = DEVICES.get(DRAM.device)

const MEASURES = {
  requests: ({ metrics }: StudyRun) => metrics.dramRequests!,
  'misses and conflicts': ({ metrics }: StudyRun) => metrics.rowMisses! + metrics.rowConflicts!,
  commands: ({ metrics }: StudyRun) => metrics.dramCommands!,
  energy: (run: StudyRun) => runEnergyPj(run, tCkNs),
}
type Measure = keyof typeof MEASURES
type Modes = Record<'burst' | 'nonburst', Case[]>

function listExperiments(): StudyExperiment[] {
  const common = {
    workloads: [...DENSE, PRUNED],
    isolate: KINDS,
    accelerator: 'romanet',
    dram: DRAM,
  }
  const sweep = { 'dram.busBits': CHIPS.map((chips) => chips * CHIP_BITS) }
  return [
    { name: 'nonburst', spec: { ...common, dram: { ...DRAM, burst: false }, schemes: SCHEMES } },
    { name: 'burst', spec: { ...common, schemes: [...SCHEMES, REMAPPED] } },
    { name: 'chips', spec: { ...common, workloads: DENSE, schemes: SCHEMES, sweep } },
  ]
}

function computeReduction(each: Case, measure: Measure, baseline = 'smartshuttle'): number {
  return computeSaving(
    MEASURES[measure](each.under('romanet')),
    MEASURES[measure](each.under(baseline)),
  )
}

function computeThroughputGain(each: Case, baseline = 'smartshuttle'): number {
  const bandwidth = (scheme: string): number => each.under(scheme).metrics.bandwidthGBps!
  return -computeSaving(bandwidth('romanet'), bandwidth(baseline))
}

function selectDense(cases: readonly Case[]): Case[] {
  return cases.filter(({ name }) => name !== PRUNED)
}

/** The claims about one network. Those of a network that did not run have no value. */
function computeNetworkValues(modes: Modes, plans: readonly Plans[]): Findings['values'] {
  const values: Record<string, number> = {}
  for (const [mode, cases] of Object.entries(modes)) {
    for (const each of selectDense(cases)) {
      values[`f22.${each.name}.${mode}.miss_conflict_reduction`] = computeReduction(
        each,
        'misses and conflicts',
      )
      values[`f23.${each.name}.${mode}.command_reduction`] = computeReduction(each, 'commands')
    }
    const pruned = cases.find(({ name }) => name === PRUNED)
    if (pruned)
      values[`f25.mobilenet_amc.${mode}.energy_reduction`] = computeReduction(pruned, 'energy')
  }
  for (const each of selectDense(modes.nonburst)) {
    // An access is a word of the bus (Eq. 15-17), which is what a request carries without bursts.
    const accesses = computeReduction(each, 'requests')
    const { haloShare } = plans.find(({ network }) => network === each.name)!
    values[`f20.${each.name}.access_reduction`] = accesses
    values[`s5a.${each.name}.halo_share`] = haloShare
    values[`s5a.${each.name}.schedule_share`] = accesses - haloShare
  }
  for (const each of selectDense(modes.burst))
    values[`f24.${each.name}.energy_reduction`] = computeReduction(each, 'energy')
  return values
}

/** The claims about the dense networks together, which have no value unless all of them ran. */
function computeOverallValues(modes: Modes): Findings['values'] {
  const burst = selectDense(modes.burst)
  const nonburst = selectDense(modes.nonburst)
  if (burst.length < DENSE.length || nonburst.length < DENSE.length) return {}
  const total = (cases: Case[], measure: Measure): number =>
    sum(cases.map((each) => MEASURES[measure](each.under('romanet'))))
  return {
    'f21.all.burst_request_ratio': total(nonburst, 'requests') / total(burst, 'requests'),
    'f24.all.burst_energy_ratio': total(nonburst, 'energy') / total(burst, 'energy'),
    'f26.all.burst.throughput_gain': mean(burst.map((each) => computeThroughputGain(each))),
    'f26.all.nonburst.throughput_gain': mean(nonburst.map((each) => computeThroughputGain(each))),
  }
}

function buildSavingsTable(
  mode: string,
  cases: readonly Case[],
  baselines: readonly string[],
): StudyTable {
  const measures = Object.keys(MEASURES) as Measure[]
  return {
    name: mode,
    title: `What romanet saves in the DRAM, ${mode === 'burst' ? 'with' : 'without'} bursts (%)`,
    header: ['Network and baseline', ...measures, 'throughput gained'],
    rows: cases.flatMap((each) =>
      baselines.map((baseline) => [
        `${each.name}, ${baseline}`,
        ...measures.map((measure) => cell(computeReduction(each, measure, baseline), 2)),
        cell(computeThroughputGain(each, baseline), 2),
      ]),
    ),
  }
}

function buildChipsTable(byChips: readonly Case[][]): StudyTable {
  const rows = byChips[0]!.flatMap(({ name }, network) =>
    CHIPS.map((chips, index) => {
      const each = byChips[index]![network]!
      const ours = each.under('romanet')
      return [
        `${name}, ${chips}`,
        cell(ours.metrics.dramRequests!, 0),
        cell(ours.metrics.bandwidthGBps!, 2),
        cell(MEASURES.energy(ours) / 1e9, 2),
        ...SCHEMES.slice(1).map((baseline) => cell(computeReduction(each, 'energy', baseline), 2)),
      ]
    }),
  )
  return {
    name: 'chips',
    title: 'Beyond the paper: romanet with more chips in a rank',
    header: [
      'Network and chips',
      'Requests',
      'GB/s',
      'Energy (mJ)',
      'Saved on searched (%)',
      'Saved on greedy (%)',
    ],
    rows,
  }
}

function buildFigures({ burst }: Modes, byChips: readonly Case[][]): StudyBars[] {
  const runs = burst.flatMap((each) => SCHEMES.map((scheme) => ({ each, run: each.under(scheme) })))
  const swept = byChips[0]!.flatMap(({ name }, network) =>
    byChips.map((cases, index) => ({ ...cases[network]!, name: `${name}, ${CHIPS[index]}` })),
  )
  return [
    {
      name: 'accesses',
      title: 'Elements moved (Fig. 20), with the searched baseline',
      valueLabel: 'Elements moved',
      unit: 'count',
      ...buildStudyBars(burst, SCHEMES, (each, scheme) => each.under(scheme).metrics.elementsMoved),
      references: [
        {
          name: 'Compulsory',
          values: burst.map((each) => each.under('romanet').metrics.compulsoryElements),
        },
      ],
    },
    {
      name: 'conflicts',
      title: 'Row misses and conflicts (Fig. 22)',
      valueLabel: 'Misses and conflicts',
      unit: 'count',
      ...buildStudyBars(burst, SCHEMES, (each, scheme) =>
        MEASURES['misses and conflicts'](each.under(scheme)),
      ),
    },
    {
      name: 'energy',
      title: 'DRAM energy by command (Fig. 24 and 25)',
      valueLabel: "Of the greedy plan's energy",
      stacked: true,
      categories: runs.map(
        ({ each, run }) => `${each.name}, ${run.scheme.replace('smartshuttle-', '')}`,
      ),
      series: COMMANDS.map((name) => ({
        name,
        values: runs.map(
          ({ each, run }) =>
            runEnergyPj(run, tCkNs, name) / MEASURES.energy(each.under('smartshuttle')),
        ),
      })),
    },
    {
      name: 'chips',
      title: 'Beyond the paper: DRAM energy by the chips in a rank',
      valueLabel: 'DRAM energy',
      unit: 'pJ',
      ...buildStudyBars(swept, SCHEMES, (each, scheme) => MEASURES.energy(each.under(scheme))),
    },
  ]
}

export const romanet: Study = {
  name: 'romanet',
  description:
    'DRAM accesses, commands and energy of four networks, beside a greedy and a searched baseline.',
  citation: CITATIONS.romanet,
  takesTraces: false,
  experiments: listExperiments,
  conclude(runs) {
    const modes = { burst: groupCases(runs.burst), nonburst: groupCases(runs.nonburst) }
    const byChips = CHIPS.map((chips) =>
      groupCases(runs.chips!.filter(({ point }) => point['dram.busBits'] === chips * CHIP_BITS)),
    )
    const plans = [...DENSE, PRUNED].map((network) => new Plans(network))
    const { elements, effects, sram, reuse } = buildPlanTables(plans)
    const baselines = SCHEMES.slice(1)
    return {
      values: { ...computeNetworkValues(modes, plans), ...computeOverallValues(modes) },
      tables: [
        elements,
        effects,
        buildSavingsTable('burst', modes.burst, [...baselines, REMAPPED.name]),
        buildSavingsTable('nonburst', modes.nonburst, baselines),
        buildChipsTable(byChips),
        sram,
        reuse,
      ],
      figures: buildFigures(modes, byChips),
      remarks: [
        "The paper's baseline is smartshuttle, which is reconstructed from its description. smartshuttle-searched gets the same tile search as romanet.",
        'The paper gives no bit widths. 16 bits was chosen after seeing the results, and the table of elements has 8 beside it.',
        'Convolutions and FC layers run, each laid out alone, as VGG-16 is larger than the one chip.',
        "Energy is that of the transfers back to back, from the device's currents. The paper used VAMPIRE's measurements.",
      ],
    }
  },
}

import { CITATIONS } from '../../citations'
import { grouped, mean } from '../../../base/math'
import { PAPER_WINDOW } from '../mapping'
import { buildStudyBars, type Case, groupCases } from '../../../study/cases'
import {
  cell,
  type Findings,
  type Study,
  type StudyBars,
  type StudyTable,
} from '../../../study/study'
import { listExperiments } from './experiments'
import {
  computeCostValues,
  readToggleGain,
  readOnlineReport,
  computeSaving,
  computeTraceValues,
} from './values'

const COMPARED = ['rbc', 'minimalist', 'dream', 'dream-online']
const SAVED = 'Time saved against xor'

function buildSavingsBars(
  name: string,
  title: string,
  cases: readonly Case[],
  schemes: readonly string[],
): StudyBars {
  return { name, title, valueLabel: SAVED, ...buildStudyBars(cases, schemes, computeSaving) }
}

function buildSavingsTable(
  name: string,
  title: string,
  cases: readonly Case[],
  schemes: readonly string[],
  scored: string,
): StudyTable {
  const rows = cases.map((each) => [
    each.name,
    cell(100 * readToggleGain(each, scored), 1),
    readToggleGain(each, scored) > 0 ? 'yes' : 'no',
    ...schemes.map((scheme) => cell(100 * computeSaving(each, scheme), 2)),
  ])
  const means = schemes.map((scheme) =>
    cell(100 * mean(cases.map((each) => computeSaving(each, scheme))), 2),
  )
  return {
    name,
    title,
    header: ['Workload', 'G (%)', 'Sensitive', ...schemes],
    rows: cases.length > 1 ? [...rows, ['Mean', '', '', ...means]] : rows,
  }
}

function buildMigrationTable(cases: readonly Case[]): StudyTable {
  return {
    name: 'migration',
    title: 'What dream-online moved',
    header: [
      'Workload',
      'Window',
      'Adoptions',
      'Rollbacks',
      'Exchanges',
      'Returns',
      'Skipped rows',
    ],
    rows: cases.map((each) => {
      const { window, adoptions, rollbacks, migrations, returns, skips } = readOnlineReport(each)
      return [
        each.name,
        ...[window, adoptions, rollbacks, migrations, returns, skips].map((count) =>
          cell(count, 0),
        ),
      ]
    }),
  }
}

/** The toggles of the row and bank bits, as a share of the requests. */
function buildToggleBars(cases: readonly Case[]): StudyBars {
  const { matrix, burstBytes, toggles } = cases[0]!.under('xor').detail
  const bits = [...toggles.keys()].slice(matrix.column.length)
  return {
    name: 'toggles',
    title: 'How often each bank and row bit toggles, in up to four programs',
    valueLabel: 'Requests that toggle it',
    categoryLabel: 'Address bit',
    categories: bits.map((bit) => String(bit + Math.log2(burstBytes))),
    series: cases.slice(0, 4).map((each) => {
      const { detail, metrics } = each.under('xor')
      return {
        name: each.name,
        values: bits.map((bit) => (detail.toggles[bit]! * burstBytes) / metrics.dramBytes!),
      }
    }),
  }
}

/** Renames the mixes "mix 1", "mix 2" and so on, as their own names are too long for a table. */
function numberMixes(programs: readonly Case[]): Case[] {
  let mixes = 0
  return programs.map((each) => (each.cores > 1 ? { ...each, name: `mix ${++mixes}` } : each))
}

function reportTraces(programs: readonly Case[], heldOut: readonly Case[]): Findings {
  const singles = programs.filter(({ cores }) => cores === 1)
  const mixes = programs.filter(({ cores }) => cores > 1)
  const cases = numberMixes(programs)
  const halves = ['dream', 'dream-held-out']
  const { window } = readOnlineReport(cases[0]!)
  return {
    values: computeTraceValues(cases),
    tables: [
      buildSavingsTable(
        'time',
        `${SAVED} (%)`,
        cases,
        [...COMPARED, 'dream-no-xor', 'dream-sort'],
        'dream',
      ),
      buildSavingsTable(
        'held-out',
        `${SAVED} (%) on the second half of each trace. dream-held-out saw only the first, and G is its own`,
        heldOut,
        halves,
        'dream-held-out',
      ),
    ],
    figures: [
      buildSavingsBars('time', 'Execution time', cases, COMPARED),
      {
        name: 'gain',
        title: "DReAM's estimate against what it saves offline",
        xLabel: 'Toggle gain G (%)',
        valueLabel: `${SAVED} (%)`,
        points: cases.map((each) => [
          100 * readToggleGain(each),
          100 * computeSaving(each, 'dream'),
          each.name,
        ]),
      },
      buildSavingsBars(
        'held-out',
        'The second half, under a mapping chosen on it or on the first',
        heldOut,
        halves,
      ),
      buildToggleBars(singles),
    ],
    remarks: [
      `These figures are for your ${singles.length} traces and ${mixes.length} mixes of them, and not for the paper's 48 programs and 20 mixes.`,
      'Addresses wrap at 4 GiB, with no page placement. Another placement can change which mapping wins.',
      ...(window < PAPER_WINDOW
        ? [
            `The online window is ${grouped(window)} requests, as the shortest trace is too short for the paper's ${grouped(PAPER_WINDOW)}. Migration has less time to pay off.`,
          ]
        : []),
      ...(cases.every((each) => readToggleGain(each) > 0)
        ? ['No workload here is insensitive. The 0 of that claim is what any would give.']
        : []),
      ...mixes.map(({ name }, index) => `Mix ${index + 1} is ${name}.`),
    ],
  }
}

export const dream: Study = {
  name: 'dream',
  description: 'Execution time under fixed, profiled and run-time mappings, on CPU traces.',
  citation: CITATIONS.dream,
  takesTraces: true,
  experiments: listExperiments,
  conclude(runs) {
    const programs = groupCases(runs.programs)
    const synthetic = groupCases(runs['ping-pong']).map((each) => ({
      ...each,
      name: 'synthetic ping-pong',
    }))
    const { values, tables, figures, remarks }: Findings =
      programs.length > 0
        ? reportTraces(programs, groupCases(runs['held-out']))
        : {
            values: {},
            tables: [],
            figures: [],
            remarks: [
              "The paper's traces cannot be shipped. Give your own for the claims that need them.",
            ],
          }
    return {
      values: { ...computeCostValues(), ...values },
      tables: [
        ...tables,
        buildSavingsTable(
          'ping-pong',
          `${SAVED} (%) where two streams clash`,
          synthetic,
          COMPARED,
          'dream',
        ),
        buildMigrationTable([...numberMixes(programs), ...synthetic]),
      ],
      figures: [
        ...figures,
        buildSavingsBars(
          'ping-pong',
          'Two streams that lie a power of two apart',
          synthetic,
          COMPARED,
        ),
      ],
      remarks: [
        ...remarks,
        'The ping-pong stream is synthetic, and is timed in DRAM cycles. It shows the mechanism, and enters no claim.',
      ],
    }
  },
}

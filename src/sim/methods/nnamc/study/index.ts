import { CITATIONS } from '../../citations'
import { mean } from '../../../base/math'
import { buildStudyBars, type Case, groupCases } from '../../../study/cases'
import {
  cell,
  type Study,
  type StudyBars,
  type StudyExperiment,
  type StudyTable,
} from '../../../study/study'
import { lostToRetag, MAPPED, Rates, SCANNED } from './rates'
import { IMAGES, latencyNs, PaperTables, PIXEL_BITS } from './tables'

const PICTURES = IMAGES.flatMap((image) => PIXEL_BITS.map((bits) => ({ ...image, bits })))
const LABELS = PICTURES.map(({ height, width, bits }) => `${height}x${width}, ${bits} bits`)
const BESIDE_STRIDE = ['sequential', 'window']
const RIVALS = ['rbc', 'xor', 'nnamc']
/** The paper's example of its Equation 2, which does not count the first request. */
const EXAMPLE = { requests: 11, conflicts: 4 }

/** The board's rows of 8 KiB in 8 banks, and its controller, which does not reorder. */
const dram = { device: 'DDR3-1600K-2Gb-x8', ranks: 1, scheduler: 'fcfs' }

function formatPixelWorkload(
  streams: string,
  { height, width, bits }: (typeof PICTURES)[number],
): string {
  return `pixels:streams=${streams},height=${height},width=${width},bits=${bits},kernel=3,addressing=paper`
}

function listExperiments(): StudyExperiment[] {
  const single = SCANNED.map((stream) => formatPixelWorkload(stream, PICTURES[0]!))
  return [
    { name: 'first-case', spec: { workloads: single, dram, schemes: Object.values(MAPPED) } },
    ...BESIDE_STRIDE.map((stream) => ({
      name: `${stream}-and-stride`,
      spec: {
        workloads: PICTURES.map((picture) => formatPixelWorkload(`${stream}+stride`, picture)),
        dram,
        schemes: RIVALS,
      },
    })),
  ]
}

function buildFirstCaseTable(cases: readonly Case[]): StudyTable {
  const rows = cases.flatMap((each, index) =>
    Object.values(MAPPED).map((scheme) => {
      const { pairHitRate, rowHitRate, dramCycles } = each.under(scheme).metrics
      return [
        `${SCANNED[index]}, ${scheme}`,
        cell(100 * pairHitRate!, 2),
        cell(100 * rowHitRate!, 2),
        cell(dramCycles!, 0),
      ]
    }),
  )
  return {
    name: 'first-case',
    title: "Beyond the paper: the tables' first case on the DRAM engine, stream by stream",
    header: ['Stream and mapping', 'Pair rate (%)', 'Row hit rate (%)', 'DRAM cycles'],
    rows,
  }
}

function readOpenRowRate(each: Case, scheme: string): number {
  return each.under(scheme).metrics.openRowRate!
}

function buildInterleavedTable(streams: Record<string, readonly Case[]>): StudyTable {
  const rows = Object.entries(streams).flatMap(([stream, cases]) =>
    RIVALS.map((scheme) => {
      const average = (value: (each: Case) => number): number => 100 * mean(cases.map(value))
      const cycles = (each: Case, name: string): number => each.under(name).metrics.dramCycles!
      return [
        `${stream}, ${scheme}`,
        cell(
          average((each) => readOpenRowRate(each, scheme)),
          1,
        ),
        cell(
          average((each) => each.under(scheme).metrics.rowHitRate!),
          1,
        ),
        cell(
          average((each) => cycles(each, scheme) / cycles(each, 'rbc')),
          1,
        ),
      ]
    }),
  )
  return {
    name: 'interleaved',
    title:
      'Beyond the paper: a stream beside a stride stream, on the DRAM engine (mean of 9 cases)',
    header: ['Stream and mapping', 'Open-row rate (%)', 'Row hit rate (%)', 'Cycles (% of rbc)'],
    rows,
  }
}

function buildRetagTable(): StudyTable {
  return {
    name: 'retag',
    title: "Pixels that the paper's retag overwrites. Ours loses none",
    header: ['Image', 'Pixels', 'Lost'],
    rows: PICTURES.map((picture, index) => [
      LABELS[index]!,
      cell(picture.height * picture.width, 0),
      cell(lostToRetag(picture), 0),
    ]),
  }
}

export const nnamc: Study = {
  name: 'nnamc',
  description: 'Hit rates of pixel streams under six mappings, alone and interleaved.',
  citation: CITATIONS.nnamc,
  takesTraces: false,
  experiments: listExperiments,
  conclude(runs) {
    const paper = new PaperTables(new Rates())
    const interleaved = Object.fromEntries(
      BESIDE_STRIDE.map((stream) => [stream, groupCases(runs[`${stream}-and-stride`])]),
    )
    const beside = Object.entries(interleaved).map(([stream, cases]): StudyBars => ({
      name: `${stream}-and-stride`,
      title: `Beyond the paper: a ${stream} stream beside a stride stream`,
      valueLabel: 'Open-row rate',
      ...buildStudyBars(cases, RIVALS, readOpenRowRate),
      categories: LABELS,
    }))
    const tables = [
      paper.buildTable('t2'),
      paper.buildTable('t3'),
      paper.buildStreamTable(),
      buildFirstCaseTable(groupCases(runs['first-case'])),
      buildInterleavedTable(interleaved),
      buildRetagTable(),
    ]
    const figures = [paper.buildMeasureBars(), ...paper.buildSweepBars(), ...beside]
    const example =
      latencyNs(100 * (1 - EXAMPLE.conflicts / (EXAMPLE.requests - 1))) / latencyNs(100)
    return {
      values: { ...paper.values, 'eq2.example': example },
      tables,
      figures,
      remarks: [
        "The paper's hit rate is the pair rate: a change of bank counts as a hit, even if that bank must open a row.",
        'The paper calls xor PBPI or BPBI, and minimalist MinOP. Gains over brc use the 10 column bits that its text states.',
        'The sweeps hold the other sizes at 768x1024, 16 bits and 7x7, as the paper does not give them.',
      ],
    }
  },
}

import { CITATIONS } from '../../citations'
import { mean, sum } from '../../../base/math'
import { encode } from '../layout/codec'
import { ELEMENT_ORDERS } from '../../../layout/orders'
import { buildNest, ONE_IMAGE } from '../../../plan/nest'
import { gridPoints } from '../../romanet/tile-search'
import { NETWORKS as BUNDLED } from '../../../workload/bundled'
import { randomMask } from '../../../workload/sparsity/seeded'
import { type Case, groupCases } from '../../../study/cases'
import { cell, type Study, type StudyBars, type StudyTable } from '../../../study/study'
import {
  BASELINES,
  listExperiments,
  NETWORKS,
  nameSearchedScheme,
  STEPS,
  VARIANTS,
} from './experiments'
import {
  energy,
  computeGain,
  INDICATORS,
  computeLayerGains,
  computeClaimValues,
  words,
} from './values'

const SCHEMES = [...BASELINES, 'dasc']
const DENSITIES = [0.05, 0.1, 0.25, 0.5, 0.75, 0.9, 0.95, 1]
const SAMPLE_SIDE = 128

/** The factors of DASC's speed-up. Each is a step from drmap to dasc, so their product is the whole. */
const FACTORS: Record<string, (each: Case) => number> = {
  'Packing the flags': (each) => computeGain(each, 'drmaps', 'drmap'),
  'Block schedule': (each) => computeGain(each, VARIANTS.schedule, 'drmaps'),
  Mapping: (each) => computeGain(each, 'dasc', VARIANTS.schedule),
}

function buildFactorsTable(cases: readonly Case[]): StudyTable {
  const rows: typeof FACTORS = {
    ...FACTORS,
    'Their product: over drmap, in total': (each) => computeGain(each, 'dasc', 'drmap'),
    'Over drmap, mean of the layers': (each) => mean(computeLayerGains(each, 'dasc', 'drmap')),
    'Over drmaps': (each) => computeGain(each, 'dasc', 'drmaps'),
    'Over drmaps on all 16 banks': (each) => computeGain(each, 'dasc', VARIANTS.allBanks),
    'Over drmaps with searched tiles': (each) =>
      computeGain(each, 'dasc', nameSearchedScheme('drmaps', 1)),
    'Sparsity itself: drmaps over plain dense': (each) =>
      computeGain(each, 'drmaps', VARIANTS.plain),
    'drmap over plain dense': (each) => computeGain(each, 'drmap', VARIANTS.plain),
  }
  return {
    name: 'factors',
    title: "DASC's speed-up in DRAM cycles, factor by factor",
    header: ['', ...cases.map(({ name }) => name)],
    rows: Object.entries(rows).map(([label, value]) => [
      label,
      ...cases.map((each) => cell(value(each), 2)),
    ]),
  }
}

function buildTableIv(cases: readonly Case[]): StudyTable {
  const decimals = { rbhr: 1, accesses: 0, bir: 1, dcda: 2 }
  const indicators = Object.keys(INDICATORS) as (keyof typeof INDICATORS)[]
  return {
    name: 'table-4',
    title: 'Table IV, and the bursts of 64 bytes that were simulated',
    header: ['Network and scheme', 'RBHR (%)', '16-bit words', 'BIR (%)', 'DCDA', 'Bursts'],
    rows: cases.flatMap((each) =>
      SCHEMES.map((scheme) => {
        const { metrics } = each.under(scheme)
        return [
          `${each.name}, ${scheme}`,
          ...indicators.map((name) =>
            cell(INDICATORS[name](metrics), decimals[name], `t4.${each.name}.${scheme}.${name}`),
          ),
          cell(metrics.dramRequests!, 0),
        ]
      }),
    ),
  }
}

function buildSearchTable(cases: readonly Case[]): StudyTable {
  const rows = cases.flatMap((each) => {
    const nests = BUNDLED.get(each.name)
      .load()
      .layers.filter(({ kind }) => kind === 'conv')
      .map((layer) => buildNest(layer, ONE_IMAGE))
    const row = (
      label: string,
      tiles: number,
      under: (baseline: string) => string,
    ): StudyTable['rows'][number] => [
      `${each.name}, ${label}`,
      cell(tiles, 0),
      ...BASELINES.map((baseline) => cell(words(each.under(under(baseline)).metrics) / 1e6, 1)),
      cell(computeGain(each, 'dasc', under('drmaps')), 2),
    ]
    return [
      row('closed form', nests.length, (baseline) => baseline),
      ...STEPS.map((step) =>
        row(`step ${step}`, sum(nests.map((nest) => gridPoints(nest, step))), (baseline) =>
          nameSearchedScheme(baseline, step),
        ),
      ),
    ]
  })
  return {
    name: 'search',
    title: 'In place of Table V: the tiles that a search covers, and the words that its plans move',
    header: [
      'Network and tiling',
      'Tiles',
      'drmap (millions)',
      'drmaps (millions)',
      'dasc over drmaps',
    ],
    rows,
  }
}

function buildFormatTable(): StudyTable {
  const lengths = { images: 1, rows: SAMPLE_SIDE, columns: SAMPLE_SIDE, groups: 1, channels: 1 }
  const shape = { lengths, order: ELEMENT_ORDERS['channels-last'] }
  const bitsPerElement = (density: number, packed: boolean): number => {
    const values = randomMask(SAMPLE_SIDE ** 2, density, 1)
    const streams = encode(values, shape, {
      block: { rows: 2, columns: 2 },
      elementBits: 16,
      packed,
    })
    return (8 * sum(Object.values(streams).map(({ length }) => length))) / values.length
  }
  return {
    name: 'format',
    title: `Bits for each 16-bit element of an encoded ${SAMPLE_SIDE} x ${SAMPLE_SIDE} plane with independent zeros`,
    header: ['Density', 'Packed flags', 'A word for each flag'],
    rows: DENSITIES.map((density) => [
      String(density),
      ...[true, false].map((packed) => cell(bitsPerElement(density, packed), 2)),
    ]),
  }
}

function buildLayerBars(each: Case): StudyBars[] {
  const categories = each.under('dasc').layers.map(({ name }) => name)
  return Object.entries({ performance: undefined, 'energy efficiency': energy }).map(
    ([measure, cost]) => ({
      name: `${each.name}-${measure.split(' ')[0]}`,
      title: `DRAM ${measure} of sparse ${each.name} (Fig. 5)`,
      valueLabel: cost ? 'Efficiency over drmap' : 'Speed-up over drmap',
      unit: 'ratio',
      categories,
      sequenceLabel: 'Convolution',
      series: SCHEMES.map((name) => ({
        name,
        values: computeLayerGains(each, name, 'drmap', cost),
      })),
    }),
  )
}

export const dasc: Study = {
  name: 'dasc',
  description:
    "DRAM cycles and energy of three pruned networks, with DASC's speed-up factor by factor.",
  citation: CITATIONS.dasc,
  takesTraces: false,
  experiments: listExperiments,
  conclude(runs) {
    const cases = NETWORKS.flatMap((name) => groupCases(runs[name]))
    const steps: StudyBars = {
      name: 'factors',
      title: "The three factors of DASC's speed-up over drmap",
      valueLabel: 'Speed-up',
      unit: 'ratio',
      categories: cases.map(({ name }) => name),
      series: Object.entries(FACTORS).map(([name, factor]) => ({
        name,
        values: cases.map(factor),
      })),
    }
    return {
      values: computeClaimValues(cases, groupCases(runs.dense)),
      tables: [
        buildFactorsTable(cases),
        buildTableIv(cases),
        buildSearchTable(cases),
        buildFormatTable(),
      ],
      figures: [steps, ...cases.flatMap(buildLayerBars)],
      remarks: [
        "The paper gives no sparsity. Masks are random, at densities from Han et al. (NIPS 2015) and, for ResNet-50's weights, from STR at 90.23%. Its activations at 50% are an assumption.",
        'Only convolutions run, each laid out alone. Energy is that of the transfers back to back.',
        'drmap gives each Index and NZ flag a 16-bit word. The paper states no layout, and this choice sets the largest factor.',
        "The paper's 204 million accesses for ResNet-50 under drmaps contradict its own speed-ups, and are probably 20.4 million.",
      ],
    }
  },
}

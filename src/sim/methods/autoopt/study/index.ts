import { CITATIONS } from '../../citations'
import { sum } from '../../../base/math'
import { SPACES } from '../planner/spaces'
import {
  countElements,
  type LayerKind,
  type Network,
  totalMacs,
  countWeights,
} from '../../../workload/network'
import { reportCommonModel } from '../../../study/common-model'
import { cell, mergeFindings, type Section, type Study } from '../../../study/study'
import { reportDiagonalWrite, reportFusion, reportOptimisation } from './gains'
import { reportHardwareVariants } from './hardware'
import { reportSchedules } from './schedule'
import { BYTES_PER_CYCLE, LARGEST_BATCH, loadStudyNetworks, optimiseNetwork } from './setup'
import { checkRealValues } from './values'

function countSpaces(): Section {
  const resident = SPACES.filter(({ residentWeights }) => residentWeights).length
  return {
    values: {
      'search.spaces': SPACES.length,
      'search.spaces-resident-weights': resident,
      'search.spaces-streamed-weights': SPACES.length - resident,
    },
  }
}

function reportNetworks(all: readonly Network[]): Section {
  const rows = all.map((network) => {
    const { name, layers } = network
    const count = (kind: LayerKind): number => layers.filter((layer) => layer.kind === kind).length
    const maps = layers.map(
      ({ input, output, sources }) => sources.length * countElements(input) + countElements(output),
    )
    const millions = [
      sum(layers.map(countWeights)),
      Math.max(...layers.map(countWeights)),
      Math.max(...maps),
      totalMacs(network),
    ]
    return [
      name,
      ...(['conv', 'fc', 'pool', 'add'] as const).map((kind) => cell(count(kind), 0)),
      ...millions.map((value) => cell(value / 1e6, 1)),
    ]
  })
  const header = [
    'Network',
    'CONV',
    'FC',
    'POOL',
    'RES',
    'Weights (M)',
    'Most in a layer (M)',
    'Most maps of a layer (M)',
    'MACs (M)',
  ]
  return {
    tables: [
      { name: 'networks', title: "The paper's Table 1, computed from the layers", header, rows },
    ],
  }
}

const SCHEMES = [
  { name: 'autoopt' },
  { name: 'baseline', preset: 'autoopt', planner: { search: 'baseline' } },
  { name: 'no fusion', preset: 'autoopt', fusion: false },
  { name: 'no residency', preset: 'autoopt', residency: false },
]

export const autoopt: Study = {
  name: 'autoopt',
  description:
    'Row-wise buffers, fusion and a search of 24 spaces, with the batch searched and at an equal one.',
  citation: CITATIONS.autoopt,
  takesTraces: false,
  experiments: () => [
    {
      name: 'search',
      spec: { workloads: ['resnet50', 'squeezenet'], accelerator: 'autoopt', schemes: SCHEMES },
    },
  ],
  conclude(runs) {
    const plain = loadStudyNetworks()
    const all = plain.map(optimiseNetwork)
    return mergeFindings(
      [
        countSpaces(),
        reportOptimisation(all),
        reportDiagonalWrite(all),
        reportFusion(all),
        reportHardwareVariants(all),
        reportNetworks(plain),
        reportSchedules(),
        checkRealValues(),
        reportCommonModel(
          'On the common model and DDR4, at a batch of 1',
          SCHEMES.map(({ name }) => name),
          runs.search,
        ),
      ],
      [
        "The paper's speed-up needs the search of the batch: its baseline, at a batch of 1, leaves most rows of the array idle. At an equal batch it is far smaller.",
        `The paper gives no time model, no bandwidth and no largest batch. The claims take ${BYTES_PER_CYCLE[0]} bytes a cycle and batches up to ${LARGEST_BATCH}. The bandwidth decides the gains of the diagonal write and of fusion.`,
        "All but the last table are of that time model, without DRAM timing. The paper's Table 1 contradicts itself, so it is computed and not matched.",
        "AlexNet runs without its groups. ResNet-50 is the bundled one, at 224 x 224 and with projections; the paper's counts suggest a variant at 256 x 256 without them.",
      ],
    )
  },
}

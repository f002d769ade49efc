import { mean } from '../../../base/math'
import type { Accelerator } from '../../../chip/accelerator'
import type { PlannedLayer } from '../../../plan/planning/plan-network'
import { reuseFactors, reusePriority } from '../../../plan/reuse'
import { bankUse } from '../../../plan/sram-banks'
import { TENSORS } from '../../../workload/tensor'
import { cell, type NumberCell, type StudyTable } from '../../../study/study'
import {
  ACCELERATORS,
  compulsory,
  moved,
  movedWithIdealHalo,
  planStudyNetwork,
  saving,
} from './counts'

const STEPS = [2, 4, 16]

type Row = readonly [label: string, value: (plans: Plans) => NumberCell]

/** What the counter alone says of one network. */
export class Plans {
  readonly romanet: PlannedLayer[]
  readonly greedy: PlannedLayer[]
  readonly searched: PlannedLayer[]
  private readonly known = new Map<string, number>()

  constructor(readonly network: string) {
    this.romanet = planStudyNetwork(network, 'romanet')
    this.greedy = planStudyNetwork(network, 'smartshuttle')
    this.searched = planStudyNetwork(network, 'smartshuttle-searched')
  }

  movedUnder(planner: string, options: object, accelerator?: Accelerator): number {
    const key = JSON.stringify([planner, options, accelerator])
    const elements =
      this.known.get(key) ?? moved(planStudyNetwork(this.network, planner, options, accelerator))
    this.known.set(key, elements)
    return elements
  }

  /** The paper's share of the halo: what it saves the baseline. */
  get haloShare(): number {
    return saving(this.movedUnder('smartshuttle', { halo: 'slide' }), moved(this.greedy))
  }
}

function tableOf(
  name: string,
  title: string,
  all: readonly Plans[],
  rows: readonly Row[],
): StudyTable {
  return {
    name,
    title,
    header: ['', ...all.map(({ network }) => network)],
    rows: rows.map(([label, value]) => [label, ...all.map(value)]),
  }
}

function elements(all: readonly Plans[]): StudyTable {
  const convolutions = (layers: PlannedLayer[]): number =>
    moved(layers.filter(({ layer }) => layer.kind === 'conv'))
  const narrow = Object.entries(ACCELERATORS)
    .slice(1)
    .flatMap(([widths, accelerator]) =>
      ['smartshuttle', 'smartshuttle-searched'].map((baseline): Row => [
        `Over ${baseline}, ${widths} (%)`,
        (of) => {
          const under = (planner: string): number => of.movedUnder(planner, {}, accelerator)
          return cell(saving(under('romanet'), under(baseline)), 2)
        },
      ]),
    )
  return tableOf('elements', 'Elements moved, and what romanet saves', all, [
    ['Compulsory', (of) => cell(compulsory(of.romanet), 0)],
    ['romanet', (of) => cell(moved(of.romanet), 0)],
    ['smartshuttle-searched', (of) => cell(moved(of.searched), 0)],
    ['smartshuttle', (of) => cell(moved(of.greedy), 0)],
    ['Over smartshuttle (%)', (of) => cell(saving(moved(of.romanet), moved(of.greedy)), 2)],
    [
      'Over smartshuttle-searched (%)',
      (of) => cell(saving(moved(of.romanet), moved(of.searched)), 2),
    ],
    [
      'The most that any plan could (%)',
      (of) => cell(saving(compulsory(of.romanet), moved(of.greedy)), 2),
    ],
    [
      'Over smartshuttle, convolutions alone (%)',
      (of) => cell(saving(convolutions(of.romanet), convolutions(of.greedy)), 2),
    ],
    ...narrow,
  ])
}

function effects(all: readonly Plans[]): StudyTable {
  const points = (of: Plans, before: number, after: number): NumberCell =>
    cell((100 * (before - after)) / moved(of.greedy), 2)
  const slid = (of: Plans): number => of.movedUnder('smartshuttle-searched', { halo: 'slide' })
  const extra = (of: Plans, options: object): NumberCell =>
    cell(-saving(of.movedUnder('romanet', options), moved(of.romanet)), 2)
  return tableOf('effects', 'Each effect on the elements moved (%)', all, [
    ['Saved by the search', (of) => points(of, moved(of.greedy), moved(of.searched))],
    ['Then by the halo', (of) => points(of, moved(of.searched), slid(of))],
    ['Then by six nests for two', (of) => points(of, slid(of), moved(of.romanet))],
    ['Saved by the halo alone', (of) => cell(of.haloShare, 2, `s5a.${of.network}.halo_share`)],
    [
      'By an ideal halo alone',
      (of) => cell(saving(movedWithIdealHalo(of.greedy), moved(of.greedy)), 2),
    ],
    ["Added by searching only a layer's own ranking", (of) => extra(of, { nests: 'ranked' })],
    ...STEPS.map((step): Row => [`Added by a search step of ${step}`, (of) => extra(of, { step })]),
  ])
}

function sram(all: readonly Plans[]): StudyTable {
  const uses = new Map(
    all.map((of) => [
      of,
      of.romanet.map(({ nest, plan }) => bankUse(nest, plan, ACCELERATORS['16 bits'])),
    ]),
  )
  const rows = TENSORS.flatMap((tensor): Row[] => {
    const ofTensor = (of: Plans): { fullest: number; conflicts: number | null }[] =>
      uses.get(of)!.map((use) => use[tensor])
    return [
      [
        `${tensor}: fullest bank, mean of the layers (%)`,
        (of) => cell(100 * mean(ofTensor(of).map(({ fullest }) => fullest)), 1),
      ],
      [
        `${tensor}: layers that overfill a bank`,
        (of) => cell(ofTensor(of).filter(({ fullest }) => fullest > 1).length, 0),
      ],
      [
        `${tensor}: accesses with a conflict, mean of the layers (%)`,
        (of) => cell(100 * mean(ofTensor(of).map(({ conflicts }) => conflicts!)), 1),
      ],
    ]
  })
  return tableOf('sram', "romanet's tiles in the SRAM banks", all, rows)
}

function reuse({ network, romanet }: Plans): StudyTable {
  return {
    name: 'reuse',
    title: `Reuse factors of ${network} (Fig. 5)`,
    header: ['Layer', ...TENSORS, 'Ranking'],
    rows: romanet.map(({ layer, nest }) => [
      layer.name,
      ...Object.values(reuseFactors(nest)).map((factor) => cell(factor, 0)),
      reusePriority(nest).join(', '),
    ]),
  }
}

export function planTables(
  all: readonly Plans[],
): Record<'elements' | 'effects' | 'sram' | 'reuse', StudyTable> {
  const vgg = all.find(({ network }) => network === 'vgg16')!
  return { elements: elements(all), effects: effects(all), sram: sram(all), reuse: reuse(vgg) }
}

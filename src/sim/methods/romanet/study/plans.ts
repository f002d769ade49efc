import { mean } from '../../../base/math'
import type { Accelerator } from '../../../chip/accelerator'
import type { PlannedLayer } from '../../../plan/planning/plan-network'
import { reuseFactors, reusePriority } from '../../../plan/reuse'
import { bankUse } from '../../../plan/sram-banks'
import { TENSORS } from '../../../workload/tensor'
import { cell, type NumberCell, type StudyTable } from '../../../study/study'
import {
  ACCELERATORS,
  countCompulsory,
  countMoved,
  countMovedWithIdealHalo,
  planStudyNetwork,
  computeSaving,
} from './counts'

const STEPS = [2, 4, 16]

type Row = readonly [label: string, value: (plans: Plans) => NumberCell]

/** One network's plans under each planner, for the tables that count traffic and need no DRAM simulation. */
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

  countMovedUnder(planner: string, options: object, accelerator?: Accelerator): number {
    const key = JSON.stringify([planner, options, accelerator])
    const elements =
      this.known.get(key) ??
      countMoved(planStudyNetwork(this.network, planner, options, accelerator))
    this.known.set(key, elements)
    return elements
  }

  /** The paper's share of the halo: what it saves the baseline. */
  get haloShare(): number {
    return computeSaving(
      this.countMovedUnder('smartshuttle', { halo: 'slide' }),
      countMoved(this.greedy),
    )
  }
}

function buildTable(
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

function buildElementsTable(all: readonly Plans[]): StudyTable {
  const convolutions = (layers: PlannedLayer[]): number =>
    countMoved(layers.filter(({ layer }) => layer.kind === 'conv'))
  const narrow = Object.entries(ACCELERATORS)
    .slice(1)
    .flatMap(([widths, accelerator]) =>
      ['smartshuttle', 'smartshuttle-searched'].map((baseline): Row => [
        `Over ${baseline}, ${widths} (%)`,
        (plans) => {
          const under = (planner: string): number => plans.countMovedUnder(planner, {}, accelerator)
          return cell(computeSaving(under('romanet'), under(baseline)), 2)
        },
      ]),
    )
  return buildTable('elements', 'Elements moved, and what romanet saves', all, [
    ['Compulsory', (plans) => cell(countCompulsory(plans.romanet), 0)],
    ['romanet', (plans) => cell(countMoved(plans.romanet), 0)],
    ['smartshuttle-searched', (plans) => cell(countMoved(plans.searched), 0)],
    ['smartshuttle', (plans) => cell(countMoved(plans.greedy), 0)],
    [
      'Over smartshuttle (%)',
      (plans) => cell(computeSaving(countMoved(plans.romanet), countMoved(plans.greedy)), 2),
    ],
    [
      'Over smartshuttle-searched (%)',
      (plans) => cell(computeSaving(countMoved(plans.romanet), countMoved(plans.searched)), 2),
    ],
    [
      'The most that any plan could (%)',
      (plans) => cell(computeSaving(countCompulsory(plans.romanet), countMoved(plans.greedy)), 2),
    ],
    [
      'Over smartshuttle, convolutions alone (%)',
      (plans) => cell(computeSaving(convolutions(plans.romanet), convolutions(plans.greedy)), 2),
    ],
    ...narrow,
  ])
}

function buildEffectsTable(all: readonly Plans[]): StudyTable {
  const points = (plans: Plans, before: number, after: number): NumberCell =>
    cell((100 * (before - after)) / countMoved(plans.greedy), 2)
  const slid = (plans: Plans): number =>
    plans.countMovedUnder('smartshuttle-searched', { halo: 'slide' })
  const extra = (plans: Plans, options: object): NumberCell =>
    cell(-computeSaving(plans.countMovedUnder('romanet', options), countMoved(plans.romanet)), 2)
  return buildTable('effects', 'Each effect on the elements moved (%)', all, [
    [
      'Saved by the search',
      (plans) => points(plans, countMoved(plans.greedy), countMoved(plans.searched)),
    ],
    ['Then by the halo', (plans) => points(plans, countMoved(plans.searched), slid(plans))],
    ['Then by six nests for two', (plans) => points(plans, slid(plans), countMoved(plans.romanet))],
    [
      'Saved by the halo alone',
      (plans) => cell(plans.haloShare, 2, `s5a.${plans.network}.halo_share`),
    ],
    [
      'By an ideal halo alone',
      (plans) =>
        cell(computeSaving(countMovedWithIdealHalo(plans.greedy), countMoved(plans.greedy)), 2),
    ],
    ["Added by searching only a layer's own ranking", (plans) => extra(plans, { nests: 'ranked' })],
    ...STEPS.map((step): Row => [
      `Added by a search step of ${step}`,
      (plans) => extra(plans, { step }),
    ]),
  ])
}

function buildSramTable(all: readonly Plans[]): StudyTable {
  const uses = new Map(
    all.map((plans) => [
      plans,
      plans.romanet.map(({ nest, plan }) => bankUse(nest, plan, ACCELERATORS['16 bits'])),
    ]),
  )
  const rows = TENSORS.flatMap((tensor): Row[] => {
    const listBankUses = (plans: Plans): { fullest: number; conflicts: number | null }[] =>
      uses.get(plans)!.map((use) => use[tensor])
    return [
      [
        `${tensor}: fullest bank, mean of the layers (%)`,
        (plans) => cell(100 * mean(listBankUses(plans).map(({ fullest }) => fullest)), 1),
      ],
      [
        `${tensor}: layers that overfill a bank`,
        (plans) => cell(listBankUses(plans).filter(({ fullest }) => fullest > 1).length, 0),
      ],
      [
        `${tensor}: accesses with a conflict, mean of the layers (%)`,
        (plans) => cell(100 * mean(listBankUses(plans).map(({ conflicts }) => conflicts!)), 1),
      ],
    ]
  })
  return buildTable('sram', "romanet's tiles in the SRAM banks", all, rows)
}

function buildReuseTable({ network, romanet }: Plans): StudyTable {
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

export function buildPlanTables(
  all: readonly Plans[],
): Record<'elements' | 'effects' | 'sram' | 'reuse', StudyTable> {
  const vgg = all.find(({ network }) => network === 'vgg16')!
  return {
    elements: buildElementsTable(all),
    effects: buildEffectsTable(all),
    sram: buildSramTable(all),
    reuse: buildReuseTable(vgg),
  }
}

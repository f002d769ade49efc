import { countTaskCycles } from '../planner/layer'
import { BASELINE, FULL_SEARCH } from '../planner/rules'
import { inlineNetwork } from '../../../workload/inline'
import { cell, type NumberCell, type Section } from '../../../study/study'
import { searchWith } from './setup'

const UNITS = { input: 'IL', addend: 'IL', weight: 'WL', compute: 'CT', store: 'OS' }

/** The time model's own timeline, as in the paper's Fig. 7, for one of the last convolutions of VGG-16. */
export function reportSchedules(): Section {
  const input = { height: 14, width: 14, channels: 512 }
  const network = inlineNetwork('layer', [
    { kind: 'conv', input, filters: 512, kernel: 3, padding: 1 },
  ])
  const streamed = { spaces: FULL_SEARCH.spaces.filter(({ residentWeights }) => !residentWeights) }
  const rows: (string | NumberCell)[][] = []
  for (const [name, rules] of [
    ['baseline', BASELINE],
    ['searched', streamed],
  ] as const) {
    const { chain, machine } = searchWith(network, { rules, batch: 1 })
    const choice = chain[0]!.option.value!
    countTaskCycles(choice.task, machine, choice, (unit, step, start, end) =>
      rows.push([`${name}, step ${step + 1}, ${UNITS[unit]}`, cell(start, 0), cell(end, 0)]),
    )
  }
  const title = 'The loads, compute and stores of a 3 x 3 convolution of 14 x 14 x 512, in cycles'
  return { tables: [{ name: 'schedule', title, header: ['Operation', 'Start', 'End'], rows }] }
}

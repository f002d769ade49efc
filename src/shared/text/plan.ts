import { grouped } from '../../sim/base/math'
import type { PlanView, TensorView } from '../../sim/explain/plan'
import { spanLength } from '../../sim/plan/axis'
import type { Axis } from '../../sim/plan/boxes'
import type { Plan } from '../../sim/plan/plan'
import type { Tensor } from '../../sim/workload/tensor'
import { labelPerBatch } from './per-batch'
import { formatValue } from './units'

/** A tile as [images ×] output rows × columns, [groups ·] input channels → filters. */
export function describeTile({ tile, fusedInto }: Plan): string {
  if (fusedInto !== undefined) return `fused into ${fusedInto + 1}`
  const images = tile.images > 1 ? `${tile.images}×` : ''
  const groups = tile.groups > 1 ? `${tile.groups} · ` : ''
  return `${images}${tile.rows}×${tile.columns}, ${groups}${tile.channels}→${tile.filters}`
}

/** The loops, outermost first, without the images and groups that enclose them. */
export function describeOrder({ order, label, fusedInto }: Plan): string {
  if (fusedInto !== undefined) return ''
  const loops = order.join(' > ').replace(/^images > groups > /, '')
  return label ? `${loops} (${label})` : loops
}

const PLURALS: Record<Tensor, string> = { input: 'inputs', weight: 'weights', output: 'outputs' }

/** The size of a tensor along its axes, or with `tile` that of its largest tile. */
function describeSize({ tensor, axes }: TensorView, tile = false): string {
  const size = (axis: Axis): number =>
    tile ? Math.max(...axes[axis].spans.map(spanLength)) : axes[axis].extent
  const many = (axis: Axis, noun: string): string[] =>
    axes[axis].extent > 1 ? [`${size(axis)} ${noun}`] : []
  const sizes =
    tensor === 'weight'
      ? [
          ...many('groups', 'groups'),
          `${size('channels')} filters`,
          size('rows'),
          ...many('columns', 'taps'),
        ]
      : [
          ...many('images', 'images'),
          size('rows'),
          size('columns'),
          size('groups') * size('channels'),
        ]
  return sizes.join(' × ')
}

function keepsNothing({ tensor, axes, passing }: TensorView): boolean {
  return passing?.channels === (tensor === 'weight' ? axes.rows : axes.channels).extent
}

function describePassing(view: TensorView): string[] {
  if (!view.passing) return []
  const what = keepsNothing(view)
    ? describeSize(view, true)
    : `the last ${view.passing.channels} channels`
  return [`stream ${PLURALS[view.tensor]} through a window: ${what}`]
}

function describePasses(view: TensorView): string {
  const { passes, passing } = view
  if (!passing) return grouped(passes)
  const rest = grouped(passing.passes)
  return keepsNothing(view) ? rest : `${grouped(passes)} (${rest} of ${passing.channels} channels)`
}

/** A plan as the program that it stands for. Loops of one trip are left out. */
export function describeNest(layer: PlanView): string[] {
  const { loops, tensors, plan, kind, priority, slidesAlong, fuses, addend } = layer
  if (layer.fusedInto !== null) return [`${kind}, done by ${layer.fusedInto}`]
  const output = tensors.at(-1)!
  const spills = output.passes > 1
  const inside = (depth: number): string[] => {
    const moving = tensors.filter(({ movesIn }) => movesIn === (loops[depth - 1]?.loop ?? null))
    const loads = moving.flatMap((view) => {
      const size = describeSize(view, true)
      if (view === output) {
        return [
          ...(addend === 'loaded' ? [`load the other term of ${fuses}: ${size}`] : []),
          ...(spills ? [`load partial sums, unless they are new: ${size}`] : []),
        ]
      }
      if (view.buffering === 'resident' || keepsNothing(view)) return []
      const remarks = [
        view.passing && `less the last ${view.passing.channels} channels`,
        view.tensor === 'input' && slidesAlong && `less the ${slidesAlong} already on chip`,
        view.buffering === 'ring' && 'into a ring',
        view.keptAcross && `kept across the ${view.keptAcross}`,
      ]
      const verb = view.buffering === 'stream' ? 'stream' : 'load'
      return [[`${verb} ${PLURALS[view.tensor]}: ${size}`, ...remarks.filter(Boolean)].join(', ')]
    })
    const verb = output.buffering === 'stream' ? 'stream' : 'store'
    const what = [
      ...(output.buffering === 'resident' && !layer.storesOutput ? [] : ['outputs']),
      ...(spills ? ['partial sums'] : []),
    ]
    const stores =
      moving.includes(output) && what.length > 0
        ? [`${verb} ${what.join(' or ')}: ${describeSize(output, true)}`]
        : []
    const next = loops[depth]
    const body = next
      ? [
          `for ${next.loop} 0 to ${next.extent}, ${next.loop === 'rows' && plan.tile.firstRows ? `first ${plan.tile.firstRows} and then ` : ''}${plan.tile[next.loop]} at a time (${grouped(next.trips)} trips):`,
          ...inside(depth + 1).map((line) => `  ${line}`),
        ]
      : [
          ...tensors.flatMap(describePassing),
          priority.length > 0
            ? `compute, ${plan.dataflow}${fuses === null ? '' : `, with ${fuses}`}`
            : kind,
        ]
    return [...loads, ...body, ...stores]
  }
  const onChip = tensors.filter((view) => view !== output && view.buffering === 'resident')
  return [
    ...onChip.map(({ tensor }) => `the ${PLURALS[tensor]} are on chip`),
    ...(addend === 'resident' ? [`the other term of ${fuses} is on chip`] : []),
    ...inside(0),
    ...(layer.keepsOutputUntil === null
      ? []
      : [`keep the outputs on chip until ${layer.keepsOutputUntil}`]),
  ]
}

const formatPercent = (share: number | null): string => formatValue(share, 'fraction')

/** What the CLI and the workbench show of each tensor of a plan. */
export const TENSOR_ROWS: readonly (readonly [
  label: string,
  text: (view: TensorView) => string,
])[] = [
  ['Size', (view) => describeSize(view)],
  ['Tile', (view) => describeSize(view, true)],
  ['Zeros', ({ zeros }) => zeros ?? 'none'],
  ['Reuse factor', ({ reuse }) => formatValue(reuse, 'count')],
  ['Passes', describePasses],
  ['Elements moved', ({ moved }) => grouped(moved)],
  ['Compulsory elements', ({ compulsory }) => grouped(compulsory)],
  ['Buffering', ({ buffering }) => buffering],
  [
    'Buffer used',
    ({ roomBytes, bufferBytes }) =>
      `${grouped(roomBytes)} of ${grouped(bufferBytes)} B (${formatPercent(roomBytes / bufferBytes)})`,
  ],
  ['Fullest bank', ({ fullest, banks }) => `${formatPercent(fullest)} (banks: ${banks})`],
  ['Bank conflicts', ({ conflicts }) => formatPercent(conflicts)],
]

export function describeSteps({ steps, priority, batch }: PlanView): string {
  const ranking =
    priority.length > 0
      ? ` Most reused first: ${priority.map((tensor) => PLURALS[tensor]).join(', ')}.`
      : ''
  const scope = batch > 1 ? `${labelPerBatch('Steps and elements are', batch)}. ` : ''
  return `${scope}Steps: ${grouped(steps)}.${ranking}`
}

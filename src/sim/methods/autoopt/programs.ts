import { ceilDiv, sum } from '../../base/math'
import type { Accelerator } from '../../chip/accelerator'
import type { Place, TileJob } from './hardware/compiler'
import { POINT_WINDOW } from '../../workload/network'
import type { Span } from '../../plan/axis'
import type { BoundLayer } from '../../plan/bind'
import { MapFlow, type Read } from '../../plan/map-flow'
import { findTripSpan } from '../../plan/nest'
import { walk } from '../../plan/walker'
import { type Geometry, inputColumns } from './planner/geometry'
import { countHomeChannels, type Home, Homes } from './planner/homes'

/** A step of a layer, with the outputs that it makes. */
export interface CompiledStep {
  readonly job: TileJob
  readonly columns: Span
  readonly groups: Span
  readonly filters: Span
}

export interface CompiledLayer {
  readonly index: number
  readonly bound: BoundLayer
  readonly geometry: Geometry
  /** Of those of its tensors that are on chip as a whole. */
  readonly homes: Readonly<Partial<Record<'input' | 'output' | 'addend', Home | undefined>>>
  steps(): Generator<CompiledStep>
}

function* stepsOf(
  { bound, geometry, homes }: Omit<CompiledLayer, 'steps'>,
  target: number,
): Generator<CompiledStep> {
  const { layer, fused, nest, plan } = bound
  const { rows, columns: across, folded } = geometry
  const { channels, filters: allFilters } = nest.extents
  const outputRows = plan.split!.outputRows!
  for (const { at, block } of walk(nest, plan)) {
    const [tokens, groups, filters] = (['rows', 'groups', 'filters'] as const).map((loop) =>
      findTripSpan(nest, plan.tile, loop, at[loop]),
    ) as [Span, Span, Span]
    const columns = folded
      ? { start: tokens.start / rows.outputs, end: ceilDiv(tokens.end, rows.outputs) }
      : findTripSpan(nest, plan.tile, 'columns', at.columns)
    const width = columns.end - columns.start
    const tile = (sliceRows: number, sliceColumns: number, each: number): Place => ({
      slices: { rows: sliceRows, columns: sliceColumns, channels: block.groups * each },
      row: 0,
      column: 0,
      channel: 0,
      groupStride: each,
    })
    const whole = (home: Home, sliceRows: number, each: number, first: number): Place => ({
      slices: { rows: sliceRows, columns: home.columns, channels: countHomeChannels(home) },
      row: home.top,
      column: home.left,
      channel: groups.start * each + first,
      groupStride: each,
    })
    const results = (home: Home | undefined, before = 0): Place =>
      home
        ? whole(home, outputRows, allFilters, before + filters.start)
        : tile(outputRows, width, block.filters)
    const sliceRows = outputRows * rows.window.stride
    const parts = homes.output?.parts ?? []
    const before = sum(
      parts
        .slice(
          0,
          parts.findIndex(({ map }) => map === target),
        )
        .map((part) => part.channels),
    )
    const job = {
      vertical: folded ? POINT_WINDOW : layer.vertical,
      horizontal: folded ? POINT_WINDOW : layer.horizontal,
      pool: fused?.kind === 'pool' ? fused : undefined,
      outputRows,
      outputHeight: rows.outputs,
      outputColumns: width,
      groups: block.groups,
      channels,
      filters: block.filters,
      input: homes.input
        ? {
            ...whole(homes.input, sliceRows, channels, 0),
            row: homes.input.top - rows.window.padBefore,
            column: homes.input.left - across.window.padBefore,
          }
        : tile(sliceRows, inputColumns(geometry, width), channels),
      output: results(homes.output, before),
      addend: fused?.kind === 'add' ? results(homes.addend) : undefined,
    }
    yield { job, columns, groups, filters }
  }
}

/** The layers with MACs that were planned for row-wise buffers, as the array's jobs. */
export function compileNetwork(
  layers: readonly BoundLayer[],
  accelerator: Accelerator,
): CompiledLayer[] {
  const flow = new MapFlow(layers, accelerator)
  const all = new Homes(flow, accelerator)
  const lifetimes = new Map(
    layers.flatMap(({ plan }, index) =>
      plan.keepsOutputUntil === undefined
        ? []
        : [[flow.targetAt(index), plan.keepsOutputUntil] as const],
    ),
  )
  const homeOf = (map: number): Home | undefined => {
    const until = lifetimes.get(map)
    return until === undefined ? undefined : all.of(map, until)
  }
  const found = (onChip: boolean | undefined, read: Read): Home | undefined =>
    onChip ? homeOf(read.maps[0]!) : undefined
  return layers.flatMap((bound, index) => {
    const { nest, plan } = bound
    if (!nest.weighted || plan.split?.outputRows === undefined) return []
    const reads = flow.readsBy(index)
    const target = flow.targetAt(index)
    const homes = {
      input: found(nest.onChip.operands[0], reads[0]!),
      addend: found(nest.onChip.addend, reads.at(-1)!),
      output: homeOf(target),
    }
    const layer = { index, bound, geometry: all.geometries[index]!, homes }
    return { ...layer, steps: () => stepsOf(layer, target) }
  })
}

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

/** One step of a layer: the array's job, and the ranges of outputs that it computes. */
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
  /** The layout in the buffer of each tensor that is resident on chip. */
  readonly homes: Readonly<Partial<Record<'input' | 'output' | 'addend', Home | undefined>>>
  steps(): Generator<CompiledStep>
}

function* compileSteps(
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
    const placeTile = (sliceRows: number, sliceColumns: number, groupChannels: number): Place => ({
      slices: { rows: sliceRows, columns: sliceColumns, channels: block.groups * groupChannels },
      row: 0,
      column: 0,
      channel: 0,
      groupStride: groupChannels,
    })
    const placeResident = (
      home: Home,
      sliceRows: number,
      groupChannels: number,
      first: number,
    ): Place => ({
      slices: { rows: sliceRows, columns: home.columns, channels: countHomeChannels(home) },
      row: home.top,
      column: home.left,
      channel: groups.start * groupChannels + first,
      groupStride: groupChannels,
    })
    const placeResults = (home: Home | undefined, before = 0): Place =>
      home
        ? placeResident(home, outputRows, allFilters, before + filters.start)
        : placeTile(outputRows, width, block.filters)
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
            ...placeResident(homes.input, sliceRows, channels, 0),
            row: homes.input.top - rows.window.padBefore,
            column: homes.input.left - across.window.padBefore,
          }
        : placeTile(sliceRows, inputColumns(geometry, width), channels),
      output: placeResults(homes.output, before),
      addend: fused?.kind === 'add' ? placeResults(homes.addend) : undefined,
    }
    yield { job, columns, groups, filters }
  }
}

/**
 * Compiles a network into jobs for the array. It skips layers without MACs, and those that were not
 * planned for row-wise buffers.
 */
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
  const findHome = (map: number): Home | undefined => {
    const until = lifetimes.get(map)
    return until === undefined ? undefined : all.of(map, until)
  }
  const findReadHome = (onChip: boolean | undefined, read: Read): Home | undefined =>
    onChip ? findHome(read.maps[0]!) : undefined
  return layers.flatMap((bound, index) => {
    const { nest, plan } = bound
    if (!nest.weighted || plan.split?.outputRows === undefined) return []
    const reads = flow.readsBy(index)
    const target = flow.targetAt(index)
    const homes = {
      input: findReadHome(nest.onChip.operands[0], reads[0]!),
      addend: findReadHome(nest.onChip.addend, reads.at(-1)!),
      output: findHome(target),
    }
    const layer = { index, bound, geometry: all.geometries[index]!, homes }
    return { ...layer, steps: () => compileSteps(layer, target) }
  })
}

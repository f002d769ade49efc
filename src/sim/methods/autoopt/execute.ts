import type { Accelerator } from '../../chip/accelerator'
import { FunctionalArray, type Rooms } from './hardware/array'
import { createPorts, RowBuffer } from './hardware/buffer'
import { compile, type Place } from './hardware/compiler'
import type { Home } from './planner/homes'
import type { CompiledLayer, CompiledStep } from './programs'

/**
 * A layer's operands in external memory. Feature maps are indexed by image, row, column and
 * channel; weights by filter, channel and tap.
 */
export interface Operands {
  readonly input?: ArrayLike<number> | undefined
  readonly weights: ArrayLike<number>
  readonly addend?: ArrayLike<number> | undefined
}

/** Receives a slot of a buffer, and the index of the feature map element that belongs in it. */
type ElementVisitor = (slot: ReturnType<RowBuffer['at']>, element: number) => void

/**
 * Runs compiled layers on the functional array with real values. It performs the transfers to and
 * from external memory, and keeps a resident feature map's buffer for the layers that read it.
 */
export class Executor {
  readonly array = new FunctionalArray()
  readonly buffers: RowBuffer[] = []
  private readonly resident = new Map<string, RowBuffer>()

  constructor(private readonly accelerator: Accelerator) {}

  /** Runs one layer and returns its output, even if that stays on chip. */
  run(layer: CompiledLayer, { input, weights, addend }: Operands): Float64Array {
    const { bound, geometry, homes } = layer
    const { extents } = bound.nest
    const outputs = new Float64Array(
      extents.images * extents.rows * extents.columns * extents.groups * extents.filters,
    ).fill(NaN)
    for (const step of layer.steps()) {
      const { job } = step
      const rooms: Rooms = {
        input: this.getRoom(layer, step, 'input', job.input),
        weight: this.loadWeights(layer, step, weights),
        output: this.getRoom(layer, step, 'output', job.output),
        addend: job.addend && this.getRoom(layer, step, 'addend', job.addend),
      }
      rooms.output.ports = bound.plan.split?.unified
        ? rooms.input.ports
        : createPorts(rooms.output.rows)
      if (!homes.input)
        this.forEachElement(layer, step, 'input', rooms.input, (slot, at) => slot.set(input![at]!))
      if (rooms.addend && !homes.addend)
        this.forEachElement(layer, step, 'addend', rooms.addend, (slot, at) =>
          slot.set(addend![at]!),
        )
      const { height, width } = bound.layer.output
      this.array.run(job, compile(job), rooms, {
        images: extents.images,
        pitch: geometry.pitch,
        unpooled: job.pool ? { height, width } : { height: Infinity, width: Infinity },
        firstColumn: step.columns.start,
      })
      this.forEachElement(
        layer,
        step,
        'output',
        rooms.output,
        (slot, at) => (outputs[at] = slot.get()),
      )
    }
    return outputs
  }

  /** The buffer of a resident map if it exists already, or else a new one. */
  private getRoom(
    { geometry, homes }: CompiledLayer,
    step: CompiledStep,
    tensor: keyof CompiledLayer['homes'],
    place: Place,
  ): RowBuffer {
    const home = homes[tensor]
    const key = home && buildHomeKey(home)
    const kept = key === undefined ? undefined : this.resident.get(key)
    if (kept) return kept
    const { rows, columns, pitch } = geometry
    const extent =
      tensor === 'input'
        ? {
            top: rows.window.padBefore,
            left: columns.window.padBefore - step.columns.start * columns.window.stride,
            height: rows.inputs,
            width: columns.inputs,
          }
        : {
            top: home?.top ?? 0,
            left: home?.left ?? 0,
            height: rows.outputs,
            width: columns.outputs,
          }
    const room = new RowBuffer(this.accelerator.array.rows, place.slices, { ...extent, pitch })
    if (key !== undefined) this.resident.set(key, room)
    this.buffers.push(room)
    return room
  }

  private loadWeights(
    { bound }: CompiledLayer,
    { job, groups, filters }: CompiledStep,
    weights: ArrayLike<number>,
  ): RowBuffer {
    const kernel = job.channels * bound.nest.taps
    const room = new RowBuffer(this.accelerator.array.rows, {
      rows: 1,
      columns: job.groups,
      channels: kernel,
    })
    for (let group = 0; group < job.groups; group++) {
      for (let column = 0; column < job.filters; column++) {
        const filter = (groups.start + group) * bound.nest.extents.filters + filters.start + column
        for (let term = 0; term < kernel; term++)
          room.at(column, 0, group, term).set(weights[filter * kernel + term]!)
      }
    }
    return room
  }

  /** Visits each element of a step's tile of a feature map, skipping the padding. */
  private forEachElement(
    { bound, geometry }: CompiledLayer,
    step: CompiledStep,
    tensor: keyof CompiledLayer['homes'],
    room: RowBuffer,
    visit: ElementVisitor,
  ): void {
    const { extents, rows: down, columns: across } = bound.nest
    const { job, columns } = step
    const place = job[tensor]!
    const isInput = tensor === 'input'
    const side = isInput ? 'inputs' : 'outputs'
    const height = geometry.rows[side]
    const width = geometry.columns[side]
    const pixels = down[side] * across[side]
    const { padBefore, stride } = geometry.columns.window
    const top = isInput ? geometry.rows.window.padBefore : place.row
    const firstColumn = isInput ? columns.start * stride - padBefore : columns.start
    const lastColumn = Math.min(width, isInput ? firstColumn + place.slices.columns : columns.end)
    const [all, first, count] = isInput
      ? [extents.channels, 0, job.channels]
      : [extents.filters, step.filters.start, job.filters]
    for (let image = 0; image < extents.images; image++) {
      for (let y = 0; y < height; y++) {
        for (let x = Math.max(0, firstColumn); x < lastColumn; x++) {
          const pixel = geometry.folded ? x * height + y : y * width + x
          for (let group = 0; group < job.groups && pixel < pixels; group++) {
            const origin =
              ((image * pixels + pixel) * extents.groups + step.groups.start + group) * all + first
            for (let channel = 0; channel < count; channel++) {
              const slot = room.at(
                image,
                top + y,
                place.column + x - firstColumn,
                place.channel + group * place.groupStride + channel,
              )
              visit(slot, origin + channel)
            }
          }
        }
      }
    }
  }
}

function buildHomeKey({ parts }: Home): string {
  return parts.map(({ map }) => map).join()
}

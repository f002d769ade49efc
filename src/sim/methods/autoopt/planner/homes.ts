import { sum } from '../../../base/math'
import type { Accelerator } from '../../../chip/accelerator'
import type { Shape } from '../../../workload/network'
import type { View } from '../../../workload/view'
import type { MapFlow, Read } from '../../../plan/map-flow'
import type { Nest } from '../../../plan/nest'
import { type Geometry, buildGeometry, inputColumns } from './geometry'

/**
 * How a resident feature map lies in the buffer rows: padded and concatenated as its readers see
 * it.
 */
export interface Home {
  /** The maps whose channels lie side by side, this one among them. */
  readonly parts: readonly { readonly map: number; readonly channels: number }[]
  readonly top: number
  readonly left: number
  /** Its columns, padding included. */
  readonly columns: number
}

/** The maps of a view that is one whole map, or several joined along their channels. */
function listConcatenatedMaps(view: View): number[] | undefined {
  if (typeof view === 'number') return [view]
  if (view.kind !== 'concat' || view.inner > 1) return undefined
  const maps = view.parts.flatMap(({ of }) => (typeof of === 'number' ? of : []))
  return new Set(maps).size === view.parts.length ? maps : undefined
}

function plane({ batch, height, width }: Shape): string {
  return [batch, height, width].join()
}

/** The geometry of each operation of a network, and the home of each map that can stay on chip. */
export class Homes {
  readonly geometries: readonly (Geometry | null)[]
  private readonly writers = new Map<number, number>()
  private readonly known = new Map<string, Home | undefined>()

  constructor(
    private readonly flow: MapFlow,
    accelerator: Accelerator,
  ) {
    const byNest = new Map<Nest, Geometry | null>()
    this.geometries = flow.nests.map((nest, index) => {
      if (!flow.operations[index]!.absorbed) this.writers.set(flow.targetAt(index), index)
      if (!byNest.has(nest)) byNest.set(nest, buildGeometry(nest, accelerator))
      return byNest.get(nest) ?? null
    })
  }

  isAddend(read: Read): boolean {
    return (
      this.flow.nests[read.index]!.fused === 'add' && read === this.flow.readsBy(read.index).at(-1)
    )
  }

  /**
   * The home of a map that stays until a layer. It has none unless all readers up to there take it
   * unreshaped, and through the same view.
   */
  of(map: number, until: number): Home | undefined {
    const key = `${map} ${until}`
    if (!this.known.has(key)) this.known.set(key, this.find(map, until))
    return this.known.get(key)
  }

  private find(map: number, until: number): Home | undefined {
    const reads = this.flow.listReaders(map).filter(({ index }) => index <= until)
    const maps = listConcatenatedMaps(reads[0]!.view)
    const alike = new Set(reads.map(({ view }) => JSON.stringify(view))).size === 1
    if (
      !maps ||
      !alike ||
      !reads.every((read) => maps.every((part) => this.takesAsWritten(read, part)))
    )
      return undefined
    const windows = reads
      .filter((read) => !this.isAddend(read))
      .map(({ index }) => this.geometries[index]!)
    const most = (value: (reader: Geometry) => number, least = 0): number =>
      Math.max(least, ...windows.map(value))
    const left = most(({ columns }) => columns.window.padBefore)
    const width = this.geometries[this.writers.get(map)!]!.columns.outputs
    return {
      parts: maps.map((part) => ({ map: part, channels: this.findOutputShape(part).channels })),
      top: most(({ rows }) => rows.window.padBefore),
      left,
      columns:
        left +
        most(
          (reader) =>
            inputColumns(reader, reader.columns.outputs) - reader.columns.window.padBefore,
          width,
        ),
    }
  }

  private findOutputShape(map: number): Shape {
    const { layer, fused } = this.flow.operations[this.writers.get(map)!]!
    return (fused?.kind === 'pool' ? fused : layer).output
  }

  private takesAsWritten(read: Read, map: number): boolean {
    const writer = this.writers.get(map)
    if (writer === undefined) return false
    const from = this.geometries[writer]
    const to = this.geometries[read.index]
    const { layer } = this.flow.operations[read.index]!
    if (!from || !to || layer.multiplier !== undefined) return false
    if (this.flow.operations[writer]!.layer.multiplier !== undefined) return false
    const [shape, side] = this.isAddend(read)
      ? [layer.output, 'outputs' as const]
      : [layer.input, 'inputs' as const]
    const joined =
      typeof read.view === 'number' ||
      read.view.kind !== 'concat' ||
      read.view.outer === shape.batch * shape.height * shape.width
    return (
      joined &&
      plane(shape) === plane(this.findOutputShape(map)) &&
      from.rows.outputs === to.rows[side] &&
      from.columns.outputs === to.columns[side]
    )
  }
}

export function countHomeChannels({ parts }: Home): number {
  return sum(parts.map(({ channels }) => channels))
}

import type { Accelerator } from '../chip/accelerator'
import { countElements } from '../workload/network'
import { mapsIn, type View } from '../workload/view'
import type { Nest, OnChip } from './nest'
import { findAddend, Nests, type Operation, findTargetMap, viewsRead } from './operations'
import { mapBytes } from './room'

/** One operation's reading of a view. */
export interface Read {
  readonly index: number
  readonly view: View
  readonly maps: readonly number[]
}

/** Which operation writes each feature map, and which read it. */
export class MapFlow {
  /** With nothing on chip. */
  readonly nests: readonly Nest[]
  private readonly reads: readonly (readonly Read[])[]
  private readonly readsByMap = new Map<number, Read[]>()
  private readonly bytes = new Map<number, number>()

  constructor(
    readonly operations: readonly Operation[],
    accelerator: Accelerator,
    nests = new Nests(accelerator),
  ) {
    this.nests = operations.map((operation) => nests.of(operation))
    this.reads = operations.map((operation, index) =>
      viewsRead(operation).map((view) => ({ index, view, maps: [...new Set(mapsIn(view))] })),
    )
    for (const read of this.reads.flat()) {
      for (const map of read.maps) {
        if (!this.readsByMap.has(map)) this.readsByMap.set(map, [])
        this.readsByMap.get(map)!.push(read)
      }
    }
    operations.forEach(({ layer }, index) => {
      const elements = accelerator.batch * countElements(layer.output)
      this.bytes.set(layer.target, mapBytes(elements, this.nests[index]!.bits))
    })
  }

  /** Its sources, then any map in the place of its weights, then any addend. */
  readsBy(index: number): readonly Read[] {
    return this.reads[index]!
  }

  /** In the order of execution. A network output has none. */
  listReaders(map: number): readonly Read[] {
    return this.readsByMap.get(map) ?? []
  }

  targetAt(index: number): number {
    return findTargetMap(this.operations[index]!)
  }

  countMapBytes(map: number): number {
    return this.bytes.get(map)!
  }

  /** An operation's nest while these maps are on chip. A view is read there only if all its maps are. */
  nestAt(index: number, held: readonly number[], output: OnChip['output']): Nest {
    const operation = this.operations[index]!
    const nest = this.nests[index]!
    const { sources, multiplier } = operation.layer
    if (operation.absorbed) {
      const operands = sources.map(() => true)
      return {
        ...nest,
        onChip: { operands, weight: false, addend: false, output: 'kept', held: [] },
      }
    }
    if (held.length === 0 && output === 'stored') return nest
    const reads = this.readsBy(index)
    const found = reads.map(({ maps }) => maps.every((map) => held.includes(map)))
    const readAs = (map: number): 'input' | 'weight' | undefined => {
      const first = reads.findIndex(({ maps }, at) => found[at] && maps.includes(map))
      if (first < 0) return undefined
      if (first < sources.length) return 'input'
      return first === sources.length && multiplier !== undefined ? 'weight' : undefined
    }
    const onChip = {
      operands: found.slice(0, sources.length),
      weight: multiplier !== undefined && found[sources.length]!,
      addend: findAddend(operation) !== undefined && found.at(-1)!,
      output,
      held: held.map((map) => ({ bytes: this.countMapBytes(map), readAs: readAs(map) })),
    }
    return { ...nest, onChip }
  }
}

import type { Dataflow } from '../chip/accelerator'
import type { Tensor } from '../workload/tensor'

/** The loops of a layer. `channels` and `filters` count within one group (the paper's i and j). */
export const LOOPS = ['images', 'groups', 'rows', 'columns', 'channels', 'filters'] as const
export type Loop = (typeof LOOPS)[number]

/** A number for each loop: an extent, a tile size, a trip count or an index. */
export type PerLoop = Readonly<Record<Loop, number>>

/** The loops whose index picks a tensor's tile. The others reuse it. */
export const LOOPS_OF: Record<Tensor, readonly Loop[]> = {
  input: ['images', 'groups', 'rows', 'columns', 'channels'],
  weight: ['groups', 'channels', 'filters'],
  output: ['images', 'groups', 'rows', 'columns', 'filters'],
}

/** `slide` keeps the part of an input tile that the next one shares. */
export const HALOS = ['none', 'slide'] as const
export type Halo = (typeof HALOS)[number]

/** The tensors that a layer only reads. */
export const OPERANDS = ['input', 'weight'] as const
export type Operand = (typeof OPERANDS)[number]

/** What a buffer keeps, where that is not simply the last tile. */
export interface Kept {
  /** Only so many of the first channels. The others pass through a window, anew in every step. */
  readonly channels?: number
  /** All the tiles that this loop goes over. */
  readonly across?: Loop
}

/** All that decides a layer's traffic. */
export interface Tiling {
  /** Tile sizes, with rows and columns counted in outputs. The last tile of a loop takes the rest. */
  readonly tile: PerLoop
  /** Every loop once, outermost first. */
  readonly order: readonly Loop[]
  readonly halo: Halo
  readonly kept?: Readonly<Partial<Record<Operand, Kept>>>
}

/** `single` holds one tile, so its transfers stop the array; `double` holds two. */
export type Buffering = 'single' | 'double'

/** What streams moves during its own step. Outputs that do so take no room at all. */
export const TILES_HELD: Record<BufferUse['buffering'], number> = {
  stream: 1,
  single: 1,
  double: 2,
}

export interface BufferUse {
  readonly buffering: Buffering | 'stream'
  readonly roomBytes: number
}

/**
 * How one layer runs. Its traffic is derived, never declared: a buffer holds the last tile used, or
 * what `kept` says, and only what it does not hold moves.
 */
export interface Plan extends Tiling {
  readonly dataflow: Dataflow
  readonly buffers: Readonly<Record<Tensor, BufferUse>>
  /** What its planner calls this choice. */
  readonly label?: string
}

export function perLoop(value: (loop: Loop) => number): PerLoop {
  return {
    images: value('images'),
    groups: value('groups'),
    rows: value('rows'),
    columns: value('columns'),
    channels: value('channels'),
    filters: value('filters'),
  }
}

import type { Dataflow } from '../chip/accelerator'
import type { Tensor } from '../workload/tensor'

/** The loops of a layer. `channels` and `filters` count within one group (the paper's i and j). */
export const LOOPS = ['images', 'groups', 'rows', 'columns', 'channels', 'filters'] as const
export type Loop = (typeof LOOPS)[number]

/** A number for each loop: an extent, a tile size, a trip count or an index. */
export type PerLoop = Readonly<Record<Loop, number>>

/** Tile sizes, with rows and columns counted in outputs. The last tile of a loop takes the rest. */
export interface Tile extends PerLoop {
  /** The rows of the first tile, if it differs from the others. */
  readonly firstRows?: number
}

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
  readonly tile: Tile
  /** Every loop once, outermost first. */
  readonly order: readonly Loop[]
  readonly halo: Halo
  readonly kept?: Readonly<Partial<Record<Operand, Kept>>>
}

/** `single` holds one tile, so its transfers stop the array; `double` holds two. */
export type Buffering = 'single' | 'double'

/**
 * What streams moves during its own step, and outputs that do so take no room at all. A ring takes
 * the next tile as the slots of the last come free. A resident map is on chip as a whole.
 */
export const BUFFERINGS = ['single', 'double', 'stream', 'ring', 'resident'] as const

export const TILES_HELD: Record<BufferUse['buffering'], number> = {
  stream: 1,
  single: 1,
  double: 2,
  ring: 1,
  resident: 1,
}

export interface BufferUse {
  readonly buffering: (typeof BUFFERINGS)[number]
  readonly roomBytes: number
}

export const SPLIT_UNITS = ['bank', 'subBlock'] as const

/** The three buffers are one SRAM, of which each room takes whole units. */
export interface Split {
  readonly unit: (typeof SPLIT_UNITS)[number]
  /** The input and the output share their units. */
  readonly unified?: boolean
  /** With row-wise buffers, the output rows that each row of the array makes. */
  readonly outputRows?: number
}

/**
 * How one layer runs. Its traffic is derived, never declared: a buffer holds the last tile used, or
 * what `kept` says, and only what it does not hold moves.
 */
export interface Plan extends Tiling {
  readonly dataflow: Dataflow
  readonly buffers: Readonly<Record<Tensor, BufferUse>>
  readonly split?: Split
  /** The index of the last layer during which the output stays on chip. */
  readonly keepsOutputUntil?: number
  /** The index of the pooling or addition that this layer also does. Its tiles count that one's outputs. */
  readonly fuses?: number
  /** The index of the layer that does this one. The rest of the plan then means nothing. */
  readonly fusedInto?: number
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

export function firstSize(tile: Tile, loop: Loop): number {
  return (loop === 'rows' ? tile.firstRows : undefined) ?? tile[loop]
}

/** The sizes of the largest step. */
export function largestBlock(tile: Tile): PerLoop {
  return tile.firstRows === undefined
    ? tile
    : { ...tile, rows: Math.max(tile.rows, tile.firstRows) }
}

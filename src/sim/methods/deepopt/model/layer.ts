import { DRAM_PJ_PER_BIT, defaultMacPj, REGISTER_PJ_PER_BIT } from '../../../chip/energy'
import type { Hardware } from './hardware'
import type { Schedule } from './schedules'
import type { Shape } from './shape'
import { type Counts, type Extent, Tile, countUnitChannels } from './tile'

/** Whether the SRAMs hold what the array works with at once. */
function canRun(tile: Tile, { byPixel }: Schedule): boolean {
  const { shape, hardware } = tile
  const windowBits =
    shape.kernelRows * shape.kernelColumns * tile.unitChannels * hardware.bits.input
  return (
    hardware.weightSram.holds(tile.blockBits) &&
    hardware.inputSram.holds(byPixel ? windowBits : tile.firstRowBits)
  )
}

function add(total: Counts, counts: Counts, times: number): void {
  total.sramWeights += times * counts.sramWeights
  total.sramInputs += times * counts.sramInputs
  total.sramSums += times * counts.sramSums
  total.dramWeights += times * counts.dramWeights
  total.dramInputs += times * counts.dramInputs
  total.dramOutputs += times * counts.dramOutputs
  total.computeCycles += times * counts.computeCycles
  total.stallCycles += times * counts.stallCycles
  total.writeCycles += times * counts.writeCycles
}

/** Gives the pieces of `size` and the remainder, each with how often it occurs, until one is refused. */
function inPieces(
  extent: number,
  size: number,
  take: (size: number, times: number) => boolean,
): boolean {
  const rest = extent % size
  return take(size, (extent - rest) / size) && (rest === 0 || take(rest, 1))
}

/**
 * Cuts the filters, then the columns, then the rows. The rule is applied anew to each piece, so a
 * narrow remainder gets a taller tile. Returns whether every tile can run.
 */
export function forEachTile(
  shape: Shape,
  hardware: Hardware,
  schedule: Schedule,
  take: (tile: Tile, times: number) => void,
): boolean {
  const sumBits = Math.min(hardware.columns, shape.filters) * hardware.bits.partialSum
  if (countUnitChannels(shape, hardware.rows) === 0 || !hardware.sumSram.holds(sumBits))
    return false
  const tileOf = (columns: number, filters: number): Extent =>
    schedule.tileOf({ columns, rows: shape.rows, filters }, hardware)
  return inPieces(shape.filters, tileOf(shape.columns, shape.filters).filters, (filters, slices) =>
    inPieces(shape.columns, tileOf(shape.columns, filters).columns, (columns, strips) =>
      inPieces(shape.rows, tileOf(columns, filters).rows, (rows, pieces) => {
        const tile = new Tile(shape, hardware, columns, rows, filters)
        if (!canRun(tile, schedule)) return false
        take(tile, slices * strips * pieces)
        return true
      }),
    ),
  )
}

/** The counts of one group over its whole batch, or `null` if it cannot run. Tiles share nothing. */
export function countLayer(shape: Shape, hardware: Hardware, schedule: Schedule): Counts | null {
  const total = {
    sramWeights: 0,
    sramInputs: 0,
    sramSums: 0,
    dramWeights: 0,
    dramInputs: 0,
    dramOutputs: 0,
    computeCycles: 0,
    stallCycles: 0,
    writeCycles: 0,
  }
  const runs = forEachTile(shape, hardware, schedule, (tile, times) =>
    add(total, schedule.countsOf(tile), times),
  )
  return runs ? total : null
}

function batchOf({ fullyConnected, columns }: Shape): number {
  return fullyConnected ? columns : 1
}

/** The bits that pass each memory's port. */
export interface Accesses {
  readonly weightBits: number
  readonly inputBits: number
  readonly sumBits: number
  readonly dramBits: number
}

export function countAccesses(counts: Counts, bits: Hardware['bits']): Accesses {
  return {
    weightBits: counts.sramWeights * bits.weight,
    inputBits: counts.sramInputs * bits.input,
    sumBits: counts.sramSums * bits.partialSum,
    dramBits:
      counts.dramWeights * bits.weight + (counts.dramInputs + counts.dramOutputs) * bits.input,
  }
}

/** For one image (Eq. 15 and 16). */
export function memoryEnergyPj(
  shape: Shape,
  { weightBits, inputBits, sumBits, dramBits }: Accesses,
  weightPjPerBit: number,
  inputPjPerBit: number,
  sumPjPerBit: number,
): number {
  const sram = weightBits * weightPjPerBit + inputBits * inputPjPerBit + sumBits * sumPjPerBit
  return (shape.repeats * (sram + dramBits * DRAM_PJ_PER_BIT)) / batchOf(shape)
}

/** The authors charge one image with the MACs of a whole FC batch, and their tables depend on it. */
export const FC_ENERGIES = ['corrected', 'published'] as const
export type FcEnergy = (typeof FC_ENERGIES)[number]

/** The MACs and their four register accesses, for one image (Eq. 13 and 14). No order changes it. */
export function arrayEnergyPj(shape: Shape, bits: Hardware['bits'], fcEnergy: FcEnergy): number {
  const { kernelRows, kernelColumns, channels, filters, rows, columns, repeats } = shape
  const macs = kernelRows * kernelColumns * channels * filters * rows * columns * repeats
  const registerBits = bits.weight + bits.input + 2 * bits.partialSum
  const all = macs * (defaultMacPj(bits) + registerBits * REGISTER_PJ_PER_BIT)
  return fcEnergy === 'published' ? all : all / batchOf(shape)
}

/** For one image. Writing the outputs overlaps nothing, and filling the array is ignored. */
export function countLayerCycles(
  shape: Shape,
  { computeCycles, stallCycles, writeCycles }: Counts,
): number {
  const batch = batchOf(shape)
  return (
    shape.repeats *
    (Math.ceil(computeCycles / batch) +
      Math.ceil(stallCycles / batch) +
      Math.ceil(writeCycles / batch))
  )
}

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

function addCounts(total: Counts, counts: Counts, times: number): void {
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

/**
 * Cuts `extent` into pieces of `size` and a remainder. Calls `take` with each length and how often
 * it occurs, and stops and returns false if `take` does.
 */
function forEachPiece(
  extent: number,
  size: number,
  take: (size: number, times: number) => boolean,
): boolean {
  const rest = extent % size
  return take(size, (extent - rest) / size) && (rest === 0 || take(rest, 1))
}

/**
 * Calls `take` with each distinct tile of a layer and how often it occurs. Returns whether every
 * tile can run.
 *
 * The layer is cut along filters, then columns, then rows. The tiling rule is applied again to each
 * piece, so a narrow remainder gets a taller tile.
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
  const fitTile = (columns: number, filters: number): Extent =>
    schedule.cutTile({ columns, rows: shape.rows, filters }, hardware)
  return forEachPiece(
    shape.filters,
    fitTile(shape.columns, shape.filters).filters,
    (filters, slices) =>
      forEachPiece(shape.columns, fitTile(shape.columns, filters).columns, (columns, strips) =>
        forEachPiece(shape.rows, fitTile(columns, filters).rows, (rows, pieces) => {
          const tile = new Tile(shape, hardware, columns, rows, filters)
          if (!canRun(tile, schedule)) return false
          take(tile, slices * strips * pieces)
          return true
        }),
      ),
  )
}

/**
 * The counts of one group of a layer over its whole batch, or `null` if it cannot run. No data is
 * reused between tiles.
 */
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
    addCounts(total, schedule.countTile(tile), times),
  )
  return runs ? total : null
}

function countBatchImages({ fullyConnected, columns }: Shape): number {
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

/** The SRAM and DRAM energy for one image (Eq. 15 and 16). */
export function computeMemoryEnergyPj(
  shape: Shape,
  { weightBits, inputBits, sumBits, dramBits }: Accesses,
  weightPjPerBit: number,
  inputPjPerBit: number,
  sumPjPerBit: number,
): number {
  const sram = weightBits * weightPjPerBit + inputBits * inputPjPerBit + sumBits * sumPjPerBit
  return (shape.repeats * (sram + dramBits * DRAM_PJ_PER_BIT)) / countBatchImages(shape)
}

/**
 * How to count the array's energy in an FC layer. The authors' program charges each image with the
 * MACs of the whole batch, and their tables depend on that. `published` does the same, and
 * `corrected` divides by the batch.
 */
export const FC_ENERGIES = ['corrected', 'published'] as const
export type FcEnergy = (typeof FC_ENERGIES)[number]

/**
 * The energy of the MACs, with four register accesses each, for one image (Eq. 13 and 14). It is
 * the same under every order.
 */
export function computeArrayEnergyPj(
  shape: Shape,
  bits: Hardware['bits'],
  fcEnergy: FcEnergy,
): number {
  const { kernelRows, kernelColumns, channels, filters, rows, columns, repeats } = shape
  const macs = kernelRows * kernelColumns * channels * filters * rows * columns * repeats
  const registerBits = bits.weight + bits.input + 2 * bits.partialSum
  const all = macs * (defaultMacPj(bits) + registerBits * REGISTER_PJ_PER_BIT)
  return fcEnergy === 'published' ? all : all / countBatchImages(shape)
}

/**
 * The cycles for one image. Writing the outputs overlaps nothing, and the time to fill the array is
 * ignored.
 */
export function countLayerCycles(
  shape: Shape,
  { computeCycles, stallCycles, writeCycles }: Counts,
): number {
  const batch = countBatchImages(shape)
  return (
    shape.repeats *
    (Math.ceil(computeCycles / batch) +
      Math.ceil(stallCycles / batch) +
      Math.ceil(writeCycles / batch))
  )
}

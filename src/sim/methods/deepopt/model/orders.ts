import type { Counts, Tile } from './tile'

// The cost of one tile under each loop order. An order's name lists its loops, innermost first. The
// paper derives the DRAM traffic of one order only, and gives no formula for stalls. So these
// follow the authors' program (github.com/manasiumn37/DeepOpt), including where it rounds. Loops
// sweep back and forth, so data that is in an SRAM at the end of one pass is not reloaded for the
// next.

const { ceil, max, min } = Math

/** The stall cycles while one block of weights sweeps over all output rows. */
function countSweepStall(tile: Tile): number {
  return (
    tile.stall(tile.blockBits + tile.firstRowBits) + (tile.rows - 1) * tile.stall(tile.nextRowBits)
  )
}

/** The DRAM's idle cycles during that sweep, which a prefetch can use. */
function countSweepSlack(tile: Tile): number {
  return (
    tile.slack(tile.blockBits + tile.firstRowBits) + (tile.rows - 1) * tile.slack(tile.nextRowBits)
  )
}

function canPrefetchBlock({ hardware, blockBits }: Tile): boolean {
  return hardware.weightSram.holds(2 * blockBits)
}

/**
 * The stall cycles of all filter groups, given the `stall` and `slack` of one. If the weight SRAM
 * has room, the next group's weights are prefetched during the slack.
 */
function sumFilterGroupStalls(tile: Tile, stall: number, slack: number): number {
  const { filterGroups, filterGroupBits } = tile
  const room = slack > 0 ? tile.hardware.weightSram.spare(filterGroupBits, filterGroupBits) : 0
  if (room <= 0) return ceil(stall * filterGroups)
  const hidden = min(slack, tile.loadCycles(room))
  return stall + ceil(max(0, stall - hidden) * (filterGroups - 1))
}

/**
 * The weights read from DRAM when each of `groups` sets of `kernels` kernels is used `sweeps`
 * times. Kernels that do not fit the SRAM are reloaded in every sweep.
 */
function countDramWeights(tile: Tile, kernels: number, sweeps: number, groups: number): number {
  const { kernelRows, kernelColumns } = tile.shape
  const reloaded = kernels - tile.hardware.weightSram.fitting(tile.kernelBits, kernels)
  return kernelRows * kernelColumns * groups * (kernels + reloaded * (sweeps - 1))
}

/**
 * The inputs read from DRAM when each filter group needs `perPass` of them, and finds `kept` still
 * in the SRAM from the group before.
 */
function countDramInputs(tile: Tile, perPass: number, kept: number): number {
  return perPass + (perPass - kept) * (ceil(tile.filterGroups) - 1)
}

/** For each filter group, each channel group sweeps over all output rows. */
export function xyzizo(tile: Tile): Counts {
  const { hardware, shape, width, height, channelGroups, filterGroups, blockBits } = tile
  const { inputSram, bits } = hardware
  const counts = tile.countDefaults()
  const keptLines = inputSram.fitting(width * bits.input, height * shape.channels)
  counts.dramInputs = countDramInputs(tile, tile.inputs, keptLines * width)

  const stall = countSweepStall(tile)
  const slack = countSweepSlack(tile)
  if (slack > 0) {
    const perGroup = canPrefetchBlock(tile)
      ? stall + ceil(max(0, stall - slack) * (channelGroups - 1))
      : ceil(stall * channelGroups)
    counts.stallCycles = ceil(perGroup * filterGroups)
    return counts
  }
  // After the first filter group, a channel group whose inputs are still on chip stalls only for
  // its weights.
  let later = ceil(tile.stall(blockBits) * channelGroups)
  if (!tile.inputsFit) {
    const kept = inputSram.fitting(height * tile.lineBits)
    later = kept * tile.stall(blockBits) + ceil(stall * (channelGroups - kept))
  }
  counts.stallCycles = ceil(stall * channelGroups) + ceil(later * (filterGroups - 1))
  return counts
}

/** A filter group finishes one output row, through all the channels, before the next. */
export function xziyzo(tile: Tile): Counts {
  const { hardware, shape, rows, width, channelGroups, blockBits } = tile
  const { kernelRows, rowStride, channels } = shape
  const { inputSram, weightSram, bits } = hardware
  const counts = tile.countDefaults()
  counts.dramWeights = countDramWeights(tile, channels * tile.unitFilters, rows, tile.filterGroups)

  // The input rows under one output row, of one channel.
  const band = width * kernelRows
  const keepsHalo = inputSram.holds(band * channels * bits.input)
  if (!tile.inputsFit) {
    const keptBands = inputSram.fitting(band * bits.input)
    const newRows = rowStride * channels + (kernelRows - rowStride) * (channels - keptBands)
    const perPass = keepsHalo ? tile.inputs : width * (kernelRows * channels + (rows - 1) * newRows)
    counts.dramInputs = countDramInputs(tile, perPass, band * keptBands)
  }

  const firstBits = blockBits + tile.firstRowBits
  if (tile.slack(firstBits) > 0) return counts
  const rowBits = keepsHalo ? tile.nextRowBits : tile.firstRowBits
  let perRow = ceil(tile.stall(rowBits) * channelGroups)
  if (!weightSram.holds(tile.filterGroupBits)) {
    const keptBlocks = weightSram.fitting(blockBits)
    perRow =
      keptBlocks * tile.stall(rowBits) +
      ceil(tile.stall(rowBits + blockBits) * (channelGroups - keptBlocks))
  }
  counts.stallCycles = sumFilterGroupStalls(
    tile,
    ceil(tile.stall(firstBits) * channelGroups) + (rows - 1) * perRow,
    tile.slack(rowBits) * ceil(channelGroups) * (rows - 1),
  )
  return counts
}

/** For each channel group, each filter group sweeps over all output rows. */
export function xyzozi(tile: Tile): Counts {
  const { hardware, shape, width, height, filterGroups } = tile
  const counts = tile.countDefaults()
  const keptLines = hardware.inputSram.fitting(tile.lineBits, height)
  counts.dramInputs = countDramInputs(tile, tile.inputs, width * shape.channels * keptLines)

  const stall = countSweepStall(tile)
  const slack = countSweepSlack(tile)
  const hidden = slack > 0 && canPrefetchBlock(tile) ? slack : 0
  const perChannelGroup =
    slack === 0 && keptLines < height
      ? ceil(stall * filterGroups)
      : stall + ceil(max(0, tile.stall(tile.blockBits) - hidden) * (filterGroups - 1))
  counts.stallCycles = ceil(perChannelGroup * tile.channelGroups)
  return counts
}

/** For each channel group, all filter groups compute one output row before the next row starts. */
export function xzoyzi(tile: Tile): Counts {
  const { hardware, rows, filterGroups, blockBits, firstRowBits, nextRowBits } = tile
  const { inputSram, weightSram } = hardware
  const counts = tile.countDefaults()
  const kernels = tile.unitChannels * tile.filters
  counts.dramWeights = countDramWeights(tile, kernels, rows, tile.channelGroups)

  const firstStall =
    tile.stall(blockBits + firstRowBits) + ceil(tile.stall(blockBits) * (filterGroups - 1))
  const firstSlack =
    tile.slack(blockBits + firstRowBits) + tile.slack(blockBits) * (ceil(filterGroups) - 1)
  let perRow = tile.stall(nextRowBits)
  if (firstSlack > 0) {
    const hidden = inputSram.holds(firstRowBits + nextRowBits) ? firstSlack : 0
    perRow = firstStall === 0 ? 0 : max(0, perRow - hidden)
  } else if (!weightSram.holds(kernels * tile.kernelBits)) {
    perRow += ceil(tile.stall(blockBits) * (filterGroups - weightSram.fitting(blockBits)))
  }
  counts.stallCycles = ceil((firstStall + (rows - 1) * perRow) * tile.channelGroups)
  return counts
}

/** The inputs that one filter group reads from DRAM when it computes one output pixel at a time. */
function countInputsPixelByPixel(tile: Tile, keptColumns: number): number {
  const { hardware, shape, columns, rows, width } = tile
  const { kernelRows, kernelColumns, rowStride, columnStride, channels } = shape
  if (keptColumns >= width) return tile.inputs
  const keptWindows = hardware.inputSram.fitting(kernelRows * kernelColumns * hardware.bits.input)
  if (keptWindows >= channels) {
    const perRow = rowStride * width + (kernelRows - rowStride) * (width - keptColumns)
    return channels * (kernelRows * width + (rows - 1) * perRow)
  }
  const perPixel =
    columnStride * channels + (kernelColumns - columnStride) * (channels - keptWindows)
  return rows * kernelRows * (kernelColumns * channels + (columns - 1) * perPixel)
}

/** A filter group finishes one output pixel before the next. Its partial sums stay in the array. */
export function zixyzo(tile: Tile): Counts {
  const { hardware, shape, columns, rows, filterGroupBits } = tile
  const { kernelRows, kernelColumns, channels } = shape
  const { inputSram, weightSram, bits } = hardware
  const counts = tile.countDefaults()
  const pixels = columns * rows
  const terms = kernelRows * kernelColumns * channels
  counts.sramWeights = terms * tile.filters * pixels
  counts.sramInputs = terms * pixels * ceil(tile.filterGroups)
  counts.sramSums = counts.dramOutputs
  counts.dramWeights = countDramWeights(
    tile,
    channels * tile.unitFilters,
    pixels,
    tile.filterGroups,
  )

  // One input column under an output row, of all the channels.
  const column = kernelRows * channels
  if (!tile.inputsFit) {
    const keptColumns = inputSram.fitting(column * bits.input)
    counts.dramInputs = countDramInputs(
      tile,
      countInputsPixelByPixel(tile, keptColumns),
      column * keptColumns,
    )
  }
  // This order needs a whole filter group in the weight SRAM (the paper's footnote 1).
  if (!weightSram.holds(filterGroupBits)) {
    counts.stallCycles = Infinity
    return counts
  }

  const pixelCycles = kernelRows * ceil(tile.channelGroups)
  const windowBits = terms * bits.input
  const stepBits = column * shape.columnStride * bits.input
  const laterBits = inputSram.holds(column * tile.width * bits.input) ? stepBits : windowBits
  const firstBits = filterGroupBits + windowBits
  const firstRow =
    tile.stall(firstBits, pixelCycles) + (columns - 1) * tile.stall(stepBits, pixelCycles)
  if (firstRow === 0) return counts
  const laterPixels = columns * (rows - 1)
  counts.stallCycles = sumFilterGroupStalls(
    tile,
    firstRow + laterPixels * tile.stall(laterBits, pixelCycles),
    tile.slack(firstBits, pixelCycles) +
      (columns - 1) * tile.slack(stepBits, pixelCycles) +
      laterPixels * tile.slack(laterBits, pixelCycles),
  )
  return counts
}

/** An FC layer without a batch, whose sums stay in the array through all the channels. */
export function channelsFirst(tile: Tile): Counts {
  const { hardware, filterGroupBits } = tile
  const { channels } = tile.shape
  const inputBits = hardware.bits.input
  const counts = tile.countDefaults()
  const kept = hardware.inputSram.fitting(inputBits, channels)
  const stall = (inputs: number): number =>
    tile.stall(filterGroupBits + inputs * inputBits, ceil(tile.channelGroups))
  counts.sramSums = tile.filters
  counts.dramInputs = countDramInputs(tile, channels, kept)
  counts.stallCycles = stall(channels) + ceil(stall(channels - kept) * (tile.filterGroups - 1))
  return counts
}

/** An FC layer without a batch, whose inputs stay in the array through all the filters. */
export function filtersFirst(tile: Tile): Counts {
  const { bits } = tile.hardware
  const counts = tile.countDefaults()
  const groupBits = tile.unitChannels * (tile.filters * bits.weight + bits.input)
  counts.sramInputs = tile.shape.channels
  counts.stallCycles = ceil(tile.stall(groupBits, ceil(tile.filterGroups)) * tile.channelGroups)
  return counts
}

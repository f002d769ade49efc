import type { Counts, Tile } from './tile'

// The paper derives the DRAM traffic of one order, and no stalls. These follow the authors' program
// (github.com/manasiumn37/DeepOpt), down to where it rounds. A loop sweeps back and forth, so what
// is in an SRAM at the end of one pass is not loaded for the next.

const { ceil, max, min } = Math

/** The stalls, and the DRAM's idle cycles, while one block of weights goes over all the rows. */
function sweepStall(tile: Tile): number {
  return (
    tile.stall(tile.blockBits + tile.firstRowBits) + (tile.rows - 1) * tile.stall(tile.nextRowBits)
  )
}

function sweepSlack(tile: Tile): number {
  return (
    tile.slack(tile.blockBits + tile.firstRowBits) + (tile.rows - 1) * tile.slack(tile.nextRowBits)
  )
}

function canPrefetchBlock({ hardware, blockBits }: Tile): boolean {
  return hardware.weightSram.holds(2 * blockBits)
}

/** The stalls of all filter groups, when the next group's weights load during this one's slack. */
function overFilterGroups(tile: Tile, stall: number, slack: number): number {
  const { filterGroups, filterGroupBits } = tile
  const room = slack > 0 ? tile.hardware.weightSram.spare(filterGroupBits, filterGroupBits) : 0
  if (room <= 0) return ceil(stall * filterGroups)
  const hidden = min(slack, tile.loadCycles(room))
  return stall + ceil(max(0, stall - hidden) * (filterGroups - 1))
}

/** The DRAM's weights when `kernels` of them are swept `sweeps` times, in each of `groups`. */
function sweptWeights(tile: Tile, kernels: number, sweeps: number, groups: number): number {
  const { kernelRows, kernelColumns } = tile.shape
  const reloaded = kernels - tile.hardware.weightSram.fitting(tile.kernelBits, kernels)
  return kernelRows * kernelColumns * groups * (kernels + reloaded * (sweeps - 1))
}

/** The DRAM's inputs when each filter group reads `perPass`, of which `kept` are left from the last. */
function sweptInputs(tile: Tile, perPass: number, kept: number): number {
  return perPass + (perPass - kept) * (ceil(tile.filterGroups) - 1)
}

/** A filter group goes over all rows, channel group by channel group. */
export function xyzizo(tile: Tile): Counts {
  const { hardware, shape, width, height, channelGroups, filterGroups, blockBits } = tile
  const { inputSram, bits } = hardware
  const counts = tile.usualCounts()
  const keptLines = inputSram.fitting(width * bits.input, height * shape.channels)
  counts.dramInputs = sweptInputs(tile, tile.inputs, keptLines * width)

  const stall = sweepStall(tile)
  const slack = sweepSlack(tile)
  if (slack > 0) {
    const perGroup = canPrefetchBlock(tile)
      ? stall + ceil(max(0, stall - slack) * (channelGroups - 1))
      : ceil(stall * channelGroups)
    counts.stallCycles = ceil(perGroup * filterGroups)
    return counts
  }
  // For later filter groups, the channel groups that are kept wait for their weights alone.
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
  const counts = tile.usualCounts()
  counts.dramWeights = sweptWeights(tile, channels * tile.unitFilters, rows, tile.filterGroups)

  // The input rows under one output row, of one channel.
  const band = width * kernelRows
  const keepsHalo = inputSram.holds(band * channels * bits.input)
  if (!tile.inputsFit) {
    const keptBands = inputSram.fitting(band * bits.input)
    const newRows = rowStride * channels + (kernelRows - rowStride) * (channels - keptBands)
    const perPass = keepsHalo ? tile.inputs : width * (kernelRows * channels + (rows - 1) * newRows)
    counts.dramInputs = sweptInputs(tile, perPass, band * keptBands)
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
  counts.stallCycles = overFilterGroups(
    tile,
    ceil(tile.stall(firstBits) * channelGroups) + (rows - 1) * perRow,
    tile.slack(rowBits) * ceil(channelGroups) * (rows - 1),
  )
  return counts
}

/** A channel group serves all the filters, each over all rows, before the next. */
export function xyzozi(tile: Tile): Counts {
  const { hardware, shape, width, height, filterGroups } = tile
  const counts = tile.usualCounts()
  const keptLines = hardware.inputSram.fitting(tile.lineBits, height)
  counts.dramInputs = sweptInputs(tile, tile.inputs, width * shape.channels * keptLines)

  const stall = sweepStall(tile)
  const slack = sweepSlack(tile)
  const hidden = slack > 0 && canPrefetchBlock(tile) ? slack : 0
  const perChannelGroup =
    slack === 0 && keptLines < height
      ? ceil(stall * filterGroups)
      : stall + ceil(max(0, tile.stall(tile.blockBits) - hidden) * (filterGroups - 1))
  counts.stallCycles = ceil(perChannelGroup * tile.channelGroups)
  return counts
}

/** A channel group serves all the filters for one output row, and then for the next. */
export function xzoyzi(tile: Tile): Counts {
  const { hardware, rows, filterGroups, blockBits, firstRowBits, nextRowBits } = tile
  const { inputSram, weightSram } = hardware
  const counts = tile.usualCounts()
  const kernels = tile.unitChannels * tile.filters
  counts.dramWeights = sweptWeights(tile, kernels, rows, tile.channelGroups)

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

/** The inputs that one filter group reads when it finishes pixel after pixel. */
function inputsPixelByPixel(tile: Tile, keptColumns: number): number {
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

/** A filter group finishes one output pixel, whose sums stay in the array, before the next. */
export function zixyzo(tile: Tile): Counts {
  const { hardware, shape, columns, rows, filterGroupBits } = tile
  const { kernelRows, kernelColumns, channels } = shape
  const { inputSram, weightSram, bits } = hardware
  const counts = tile.usualCounts()
  const pixels = columns * rows
  const terms = kernelRows * kernelColumns * channels
  counts.sramWeights = terms * tile.filters * pixels
  counts.sramInputs = terms * pixels * ceil(tile.filterGroups)
  counts.sramSums = counts.dramOutputs
  counts.dramWeights = sweptWeights(tile, channels * tile.unitFilters, pixels, tile.filterGroups)

  // One input column under an output row, of all the channels.
  const column = kernelRows * channels
  if (!tile.inputsFit) {
    const keptColumns = inputSram.fitting(column * bits.input)
    counts.dramInputs = sweptInputs(
      tile,
      inputsPixelByPixel(tile, keptColumns),
      column * keptColumns,
    )
  }
  // The paper's footnote 1.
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
  counts.stallCycles = overFilterGroups(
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
  const counts = tile.usualCounts()
  const kept = hardware.inputSram.fitting(inputBits, channels)
  const stall = (inputs: number): number =>
    tile.stall(filterGroupBits + inputs * inputBits, ceil(tile.channelGroups))
  counts.sramSums = tile.filters
  counts.dramInputs = sweptInputs(tile, channels, kept)
  counts.stallCycles = stall(channels) + ceil(stall(channels - kept) * (tile.filterGroups - 1))
  return counts
}

/** An FC layer without a batch, whose inputs stay in the array through all the filters. */
export function filtersFirst(tile: Tile): Counts {
  const { bits } = tile.hardware
  const counts = tile.usualCounts()
  const groupBits = tile.unitChannels * (tile.filters * bits.weight + bits.input)
  counts.sramInputs = tile.shape.channels
  counts.stallCycles = ceil(tile.stall(groupBits, ceil(tile.filterGroups)) * tile.channelGroups)
  return counts
}

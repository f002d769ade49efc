import type { Accelerator } from '../../../chip/accelerator'
import { isProduct, type Nest } from '../../../plan/nest'
import { type BufferUse, firstSize, type Loop, type Plan, TILES_HELD } from '../../../plan/plan'
import type { Problem } from '../../../plan/planning/problem'
import { countSplitUnits } from '../../../plan/split'
import { type BankPlan, type Reuse, REUSES } from '../hardware/layer'
import { allocate } from './allocation'
import { bankedChip, bankedLayer, imagesPerTile } from './shape'

export const DATAFLOW = 'output-stationary'

const ORDERS: Record<Reuse, readonly Loop[]> = {
  weight: ['groups', 'filters', 'images', 'rows', 'columns', 'channels'],
  activation: ['groups', 'images', 'rows', 'columns', 'filters', 'channels'],
}

/** A split of the banks as a plan of the common model. */
export function commonPlan(
  { nest, accelerator, buffering }: Problem,
  groups: number,
  banks: BankPlan,
): Plan {
  const { extents } = nest
  const room = (count: number): BufferUse => ({
    buffering: buffering === 'double' ? 'double' : 'ring',
    roomBytes: TILES_HELD[buffering] * count * countSplitUnits(accelerator, 'bank').bytes,
  })
  const { firstRows, rows } = banks
  const cut = !isProduct(nest) && firstRows < extents.rows
  return {
    tile: {
      ...extents,
      images: imagesPerTile(nest),
      groups,
      filters: banks.sliceFilters,
      ...(cut && { rows }),
      ...(cut && firstRows !== rows && { firstRows }),
    },
    order: ORDERS[banks.reuse],
    halo: 'none',
    dataflow: DATAFLOW,
    buffers: {
      input: room(banks.activationBanks),
      weight: room(banks.weightBanks),
      output: { buffering: 'stream', roomBytes: 0 },
    },
    split: { unit: 'bank' },
    label: `${banks.reuse} reuse`,
  }
}

/** Whether a plan has the form that `commonPlan` gives: whole rows in rings or ping-pongs of banks. */
function hasBankedForm(nest: Nest, { tile, buffers, ...plan }: Plan): boolean {
  const { input, weight, output } = buffers
  return (
    !nest.fused &&
    nest.weighted &&
    nest.rows.sampling === 'window' &&
    plan.split?.unit === 'bank' &&
    plan.dataflow === DATAFLOW &&
    plan.halo === 'none' &&
    !plan.kept &&
    ['ring', 'double'].includes(input.buffering) &&
    weight.buffering === input.buffering &&
    output.buffering === 'stream' &&
    tile.images === imagesPerTile(nest) &&
    tile.columns === nest.extents.columns &&
    tile.channels === nest.extents.channels
  )
}

/**
 * The reverse of `commonPlan`: the split of the banks, or of one half of a ping-pong, that a plan
 * stands for. `null` for a plan that the paper's hardware cannot run.
 */
export function recoverBankPlan(nest: Nest, plan: Plan, accelerator: Accelerator): BankPlan | null {
  const { tile, buffers, order } = plan
  const reuse = REUSES.find((each) => ORDERS[each].every((loop, at) => order[at] === loop))
  if (!reuse || !hasBankedForm(nest, plan)) return null
  const countBanks = ({ buffering, roomBytes }: BufferUse): number =>
    roomBytes / TILES_HELD[buffering] / countSplitUnits(accelerator, 'bank').bytes
  const activationBanks = countBanks(buffers.input)
  const weightBanks = countBanks(buffers.weight)
  const chip = { ...bankedChip(accelerator, nest.bits), banks: activationBanks + weightBanks }
  const most = allocate(bankedLayer(nest, tile.groups), chip, { activationBanks, reuse })
  if (!most || !Number.isInteger(weightBanks) || tile.filters > most.sliceFilters) return null
  const firstRows = firstSize(tile, 'rows')
  const rowsFit = isProduct(nest)
    ? firstRows === nest.extents.rows
    : firstRows <= most.firstRows && (firstRows === nest.extents.rows || tile.rows <= most.rows)
  if (!rowsFit) return null
  return {
    activationBanks,
    weightBanks,
    reuse,
    sliceFilters: tile.filters,
    firstRows,
    rows: tile.rows,
  }
}

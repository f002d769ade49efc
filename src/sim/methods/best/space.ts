import { ceilDiv, sum } from '../../base/math'
import { bufferBytes, type Dataflow } from '../../chip/accelerator'
import { perTensor, type Tensor, TENSORS } from '../../workload/tensor'
import { isResident, countBlockOutputs } from '../../plan/nest'
import { type BufferUse, type Plan, type Tile, TILES_HELD } from '../../plan/plan'
import { finishesInArray, mapBytes, residentBytes, tileBytes } from '../../plan/room'
import { countSplitUnits, unitsTaken } from '../../plan/split'
import type { Task } from './estimate'

export type Bufferings = Readonly<Record<Tensor, BufferUse['buffering']>>

/**
 * The SRAM available to one operation. It may share out the banks that resident feature maps leave
 * free. If no map is held on chip, it may instead use the accelerator's three buffers at their
 * configured sizes.
 */
export class SramSpace {
  /** The banks available to the tensors that are not resident, and to a resident output. */
  readonly banks: number
  readonly bankBytes: number
  /** Whether the three buffers may be used at their configured sizes. */
  readonly allowsFixedBuffers: boolean
  private readonly outputBytes: number

  constructor(private readonly task: Pick<Task, 'nest' | 'accelerator' | 'doubled'>) {
    const { nest, accelerator } = task
    const { count, bytes } = countSplitUnits(accelerator, 'bank')
    const buffers = perTensor((tensor): BufferUse =>
      tensor !== 'output' && isResident(nest, tensor)
        ? { buffering: 'resident', roomBytes: residentBytes(nest, tensor) }
        : { buffering: 'single', roomBytes: 0 },
    )
    this.banks = count - sum(Object.values(unitsTaken(nest, { buffers }, bytes)))
    this.bankBytes = bytes
    this.outputBytes = isResident(nest, 'output')
      ? mapBytes(countBlockOutputs(nest.extents), nest.bits)
      : 0
    this.allowsFixedBuffers = nest.onChip.held.length === 0 && this.outputBytes === 0
  }

  /** The buffering of each tensor that takes the least SRAM. */
  chooseSmallestBufferings(tile: Tile, dataflow: Dataflow): Bufferings {
    const { nest, doubled } = this.task
    const moving = doubled ? 'double' : 'stream'
    const output = doubled || finishesInArray(nest, tile, dataflow) ? moving : 'single'
    return {
      input: isResident(nest, 'input') ? 'resident' : moving,
      weight: nest.onChip.weight ? 'resident' : moving,
      output: this.outputBytes > 0 ? 'resident' : output,
    }
  }

  fits(
    tile: Tile,
    dataflow: Dataflow,
    bufferings = this.chooseSmallestBufferings(tile, dataflow),
  ): boolean {
    const { nest } = this.task
    if (nest.fused === 'pool' && !finishesInArray(nest, tile, dataflow)) return false
    const rooms = this.computeRoomBytes(tile, dataflow, bufferings)
    return this.countBanks(rooms) <= this.banks || this.fitsFixedBuffers(rooms)
  }

  /** Sizes the buffers of a tile that fits. Ring buffers share the banks that are left over. */
  allocate(
    tile: Tile,
    dataflow: Dataflow,
    bufferings: Bufferings,
  ): Pick<Plan, 'buffers' | 'split'> {
    const { nest } = this.task
    const rooms = this.computeRoomBytes(tile, dataflow, bufferings)
    let spare = this.banks - this.countBanks(rooms)
    const splits = spare >= 0
    let rings = TENSORS.filter((tensor) => bufferings[tensor] === 'ring').length
    const buffers = perTensor((tensor): BufferUse => {
      const buffering = bufferings[tensor]
      if (buffering === 'resident' && tensor !== 'output')
        return { buffering, roomBytes: residentBytes(nest, tensor) }
      if (buffering !== 'ring') return { buffering, roomBytes: rooms[tensor] }
      if (!splits) return { buffering, roomBytes: bufferBytes(this.task.accelerator, tensor) }
      const extra = Math.floor(spare / rings--)
      spare -= extra
      return {
        buffering,
        roomBytes: (ceilDiv(rooms[tensor], this.bankBytes) + extra) * this.bankBytes,
      }
    })
    return { buffers, ...(splits && { split: { unit: 'bank' } }) }
  }

  private computeRoomBytes(
    tile: Tile,
    dataflow: Dataflow,
    { input, weight, output }: Bufferings,
  ): Record<Tensor, number> {
    const bytes = tileBytes(this.task.nest, tile, dataflow)
    return {
      input: TILES_HELD[input] * bytes.input,
      weight: TILES_HELD[weight] * bytes.weight,
      output: output === 'stream' ? 0 : this.outputBytes + TILES_HELD[output] * bytes.output,
    }
  }

  private countBanks({ input, weight, output }: Record<Tensor, number>): number {
    return (
      ceilDiv(input, this.bankBytes) +
      ceilDiv(weight, this.bankBytes) +
      ceilDiv(output, this.bankBytes)
    )
  }

  private fitsFixedBuffers(rooms: Record<Tensor, number>): boolean {
    return (
      this.allowsFixedBuffers &&
      TENSORS.every((tensor) => rooms[tensor] <= bufferBytes(this.task.accelerator, tensor))
    )
  }
}

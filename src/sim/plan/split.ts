import { ceilDiv, sum } from '../base/math'
import { type Accelerator, sramBytes, countSubBlocks } from '../chip/accelerator'
import type { Tensor } from '../workload/tensor'
import type { Nest } from './nest'
import type { Plan, Split } from './plan'

export const UNIT_NAMES: Record<Split['unit'], string> = { bank: 'banks', subBlock: 'sub-blocks' }

export interface Units {
  readonly count: number
  readonly bytes: number
}

/** What `totalBytes` of the SRAM are cut into. A sub-block goes through all the rows of the array. */
export function countSplitUnits(
  accelerator: Accelerator,
  unit: Split['unit'],
  totalBytes = sramBytes(accelerator),
): Units {
  const size =
    unit === 'bank' ? accelerator.buffers.bankKiB * 1024 : totalBytes / countSubBlocks(accelerator)
  const bytes = Math.max(1, Math.floor(size))
  return { count: Math.floor(totalBytes / bytes), bytes }
}

/** The units of each room, and of the maps that wait for a later layer or serve as an addend. */
export type UnitsTaken = Record<Tensor | 'waiting', number>

/** Of the unit that a unified input and output share, the input is given all. */
export function unitsTaken(
  { onChip }: Nest,
  { buffers, split }: Pick<Plan, 'buffers' | 'split'>,
  unitBytes: number,
): UnitsTaken {
  const units = (bytes: number): number => ceilDiv(bytes, unitBytes)
  const { input, weight, output } = buffers
  const waiting = onChip.held.filter(
    ({ readAs }) => !readAs || buffers[readAs].buffering !== 'resident',
  )
  return {
    input: units(input.roomBytes),
    weight: units(weight.roomBytes),
    output: split?.unified
      ? units(input.roomBytes + output.roomBytes) - units(input.roomBytes)
      : units(output.roomBytes),
    waiting: sum(waiting.map(({ bytes }) => units(bytes))),
  }
}

import type { TensorProto } from 'onnx-buf'
import type { Arrangement } from './arrangement'

/** The stored value that stands for 0: one for the tensor, or one for each index of an axis. */
export interface ZeroPoint {
  /** Absent if the file does not hold it. */
  readonly tensor: TensorProto | undefined
  readonly axis: number
}

type Step = (arrangement: Arrangement) => Arrangement

/** A constant that is one of the file's tensors, rearranged. */
export interface Stored {
  readonly tensor: TensorProto
  readonly steps: readonly Step[]
  readonly zeroPoint?: ZeroPoint | undefined
}

const MAX_STEPS = 32

export function withStep(stored: Stored | undefined, step: Step): Stored | undefined {
  if (!stored || stored.steps.length === MAX_STEPS) return undefined
  return { ...stored, steps: [...stored.steps, step] }
}

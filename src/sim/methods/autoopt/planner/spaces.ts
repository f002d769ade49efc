import { ceilDiv } from '../../../base/math'

/** One of Algorithm 2's search spaces. */
export interface Space {
  /** Whether the weights of the whole network stay on chip. */
  readonly residentWeights: boolean
  /** Whether input and output share their sub-blocks, so that results leave only while nothing is read. */
  readonly unified: boolean
  readonly doubleInput: boolean
  readonly doubleOutput: boolean
  readonly doubleWeight: boolean
}

const BOTH = [true, false]

/** All the spaces, ordered so that each comes after those that are no slower on the same tiles. */
export const SPACES: readonly Space[] = BOTH.flatMap((residentWeights) =>
  [false, true].flatMap((unified) =>
    BOTH.flatMap((doubleInput) =>
      (residentWeights ? [false] : BOTH).flatMap((doubleWeight) =>
        BOTH.map((doubleOutput) => ({
          residentWeights,
          unified,
          doubleInput,
          doubleWeight,
          doubleOutput,
        })),
      ),
    ),
  ),
)

export function isNoSlower(space: Space, than: Space): boolean {
  return (
    space.unified <= than.unified &&
    space.doubleInput >= than.doubleInput &&
    space.doubleOutput >= than.doubleOutput &&
    space.doubleWeight >= than.doubleWeight
  )
}

/** The bytes of one copy of each tensor in a buffer row. */
export interface RowBytes {
  readonly input: number
  readonly weight: number
  readonly output: number
}

/**
 * The sub-blocks that a space needs. Weights and second copies cannot share one with anything else.
 */
export function subBlocksTaken(space: Space, bytes: RowBytes, subBlockBytes: number): number {
  const input = ceilDiv(bytes.input, subBlockBytes)
  const output = ceilDiv(bytes.output, subBlockBytes)
  const weight = ceilDiv(bytes.weight, subBlockBytes)
  return (
    (space.unified ? ceilDiv(bytes.input + bytes.output, subBlockBytes) : input + output) +
    (space.doubleInput ? input : 0) +
    (space.doubleOutput ? output : 0) +
    (space.doubleWeight ? 2 : 1) * weight
  )
}

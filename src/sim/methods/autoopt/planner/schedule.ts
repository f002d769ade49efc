/**
 * The two loading priorities of the paper's Fig. 7, named by the operand whose tiles the outer loop
 * goes over.
 */
export const PRIORITIES = ['input', 'weight'] as const
export type Priority = (typeof PRIORITIES)[number]

/**
 * The cycles of one step in each unit: input load (IL), weight load (WL), compute (CT) and output
 * store (OS). An addend is loaded by the input's unit.
 */
export interface StepTimes {
  input: number
  addend: number
  weight: number
  compute: number
  store: number
}

export interface Steps {
  readonly groupTiles: number
  readonly inputTiles: number
  readonly weightTiles: number
  /** Fills in the times that the step would have if it loaded everything. */
  fillTimes(groupTile: number, inputTile: number, weightTile: number, into: StepTimes): void
}

export interface Copies {
  readonly doubleInput: boolean
  readonly doubleWeight: boolean
  readonly doubleOutput: boolean
  /** Whether the output stays on chip, so that no step waits for room to write it. */
  readonly residentOutput?: boolean
}

export type UnitRecorder = (unit: keyof StepTimes, step: number, start: number, end: number) => void

/** A single or double buffer, as the time at which each of its copies comes free. */
class Buffer {
  private current = 0
  private other = 0

  constructor(private readonly double: boolean) {}

  /** Moves on to the next copy, and returns the time at which that is free. */
  take(): number {
    if (this.double) [this.current, this.other] = [this.other, this.current]
    return this.current
  }

  useUntil(time: number): void {
    this.current = time
  }
}

/**
 * When the last store ends, and how long the three channels are busy together. Each of the four units
 * works in order, and a step loads only the operand that changed.
 */
export function runSteps(
  steps: Steps,
  priority: Priority,
  copies: Copies,
  record?: UnitRecorder,
): { end: number; transfers: number } {
  const { groupTiles, inputTiles, weightTiles } = steps
  const input = new Buffer(copies.doubleInput)
  const addend = new Buffer(copies.doubleInput)
  const weight = new Buffer(copies.doubleWeight)
  const output = new Buffer(copies.doubleOutput)
  const times = { input: 0, addend: 0, weight: 0, compute: 0, store: 0 }
  const inner = priority === 'input' ? weightTiles : inputTiles
  let inputEnd = 0
  let weightEnd = 0
  let computeEnd = 0
  let storeEnd = 0
  let transfers = 0
  let step = 0
  const run = (unit: keyof StepTimes, start: number): number => {
    const duration = times[unit]
    if (unit !== 'compute') transfers += duration
    if (duration > 0) record?.(unit, step, start, start + duration)
    return start + duration
  }
  for (let group = 0; group < groupTiles; group++) {
    let lastInput = -1
    let lastWeight = -1
    for (let at = 0; at < inputTiles * weightTiles; at++, step++) {
      const inputTile = priority === 'input' ? Math.floor(at / inner) : at % inner
      const weightTile = priority === 'input' ? at % inner : Math.floor(at / inner)
      steps.fillTimes(group, inputTile, weightTile, times)
      if (inputTile !== lastInput) inputEnd = run('input', Math.max(inputEnd, input.take()))
      if (times.addend > 0) inputEnd = run('addend', Math.max(inputEnd, addend.take()))
      if (weightTile !== lastWeight) weightEnd = run('weight', Math.max(weightEnd, weight.take()))
      lastInput = inputTile
      lastWeight = weightTile
      const outputFree = copies.residentOutput ? 0 : output.take()
      computeEnd = run('compute', Math.max(computeEnd, inputEnd, weightEnd, outputFree))
      storeEnd = run('store', Math.max(storeEnd, computeEnd))
      input.useUntil(computeEnd)
      addend.useUntil(computeEnd)
      weight.useUntil(computeEnd)
      output.useUntil(storeEnd)
    }
  }
  return { end: storeEnd, transfers }
}

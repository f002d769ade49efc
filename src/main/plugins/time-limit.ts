// The time limit on the steps of a plugin that should take no time. A worker that is stuck cannot
// look at a clock, so it notes each such step in shared memory, where its pool watches.

import { inContext } from '../../sim/base/errors'
import { positiveNumber, validate } from '../../sim/base/schema'
import { createFault, type PluginFault } from './faults'
import type { PluginSource } from './source'

const DEFAULT_SECONDS = 10
const STEPS = {
  load: 'to load',
  options: 'to check its options',
  create: 'in create',
  matrix: 'to give its matrix',
}
export type Step = keyof typeof STEPS
const STEP_NAMES = Object.keys(STEPS) as Step[]

/** The places in the shared memory. The count of steps begun and ended is odd during a step. */
const COUNT = 0
const PLUGIN = 1
const STEP = 2

export function readLimitSeconds(): number {
  const given = process.env.BANKWISE_PLUGIN_SECONDS
  return given
    ? inContext('BANKWISE_PLUGIN_SECONDS', () => validate(positiveNumber(86_400), given))
    : DEFAULT_SECONDS
}

/** The pool's side, for one job. */
export class StepWatch {
  readonly memory = new Int32Array(new SharedArrayBuffer(3 * Int32Array.BYTES_PER_ELEMENT))
  private readonly limitSeconds = readLimitSeconds()
  private count = 0
  private sinceMs = 0

  constructor(private readonly plugins: readonly PluginSource[]) {}

  /** To be called often. It gives a fault once it has seen one step for longer than the limit. */
  findOverrun(): PluginFault | undefined {
    const count = Atomics.load(this.memory, COUNT)
    if (count !== this.count) this.sinceMs = performance.now()
    this.count = count
    if (count % 2 === 0 || performance.now() - this.sinceMs < 1000 * this.limitSeconds) return
    return createFault(
      [this.plugins[this.memory[PLUGIN]!]!],
      `took more than ${this.limitSeconds} s ${STEPS[STEP_NAMES[this.memory[STEP]!]!]}, and was stopped. BANKWISE_PLUGIN_SECONDS sets this limit.`,
    )
  }
}

let watched: Int32Array | undefined

/** The worker's side: its steps are noted in this memory from now on. */
export function noteStepsIn(memory: Int32Array | undefined): void {
  watched = memory
}

/** Notes that a step of the plugin with this index begins. The function that it returns ends it. */
export function beginStep(plugin: number, step: Step): () => void {
  const memory = watched
  if (!memory || memory[COUNT]! % 2 === 1) return () => undefined
  memory[PLUGIN] = plugin
  memory[STEP] = STEP_NAMES.indexOf(step)
  Atomics.add(memory, COUNT, 1)
  return () => void Atomics.add(memory, COUNT, 1)
}

export function runStep<T>(plugin: number, step: Step, work: () => T): T {
  const endStep = beginStep(plugin, step)
  try {
    return work()
  } finally {
    endStep()
  }
}

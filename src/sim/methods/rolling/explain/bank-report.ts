import { InputError } from '../../../base/errors'
import type { Accelerator } from '../../../chip/accelerator'
import { BankChecker } from '../hardware/checker'
import { createDramTracer } from '../hardware/dram-trace'
import type { BufferKind } from '../hardware/layer'
import { combineObservers } from '../hardware/observer'
import { type BankRun, simulateBanks } from '../hardware/simulator'
import type { BoundLayer } from '../../../plan/bind'
import type { Split } from '../../../plan/plan'
import { recoverBankPlan } from '../planner/common-plan'
import { allocate } from '../planner/allocation'
import { bankedChip, bankedLayer } from '../planner/shape'
import { countSplitUnits, unitsTaken, type UnitsTaken } from '../../../plan/split'
import { accountForCycles, type CycleAccount, explainSteps } from './bank-cycles'

const SAMPLES = 200

/** How each layer of a run divides the SRAM among its tensors. */
export interface BankSplit {
  readonly unit: Split['unit']
  readonly count: number
  readonly bytes: number
  readonly layers: readonly {
    readonly name: string
    /** `null` for a layer that is fused into another, or that keeps the configured buffer sizes. */
    readonly taken: UnitsTaken | null
    /** Whether its banks can be simulated cycle by cycle. */
    readonly simulated: boolean
  }[]
}

/** Returns `null` if every layer keeps the configured buffer sizes. */
export function describeBankSplit(
  layers: readonly BoundLayer[],
  accelerator: Accelerator,
): BankSplit | null {
  const unit = layers.find(({ plan }) => plan.split)?.plan.split!.unit
  if (!unit) return null
  const { count, bytes } = countSplitUnits(accelerator, unit)
  return {
    unit,
    count,
    bytes,
    layers: layers.map(({ layer, nest, plan }) => ({
      name: layer.name,
      taken: plan.split ? unitsTaken(nest, plan, bytes) : null,
      simulated: recoverBankPlan(nest, plan, accelerator) !== null,
    })),
  }
}

export interface BankRequest {
  /** The kind of buffer to simulate. By default, the plan's own. */
  readonly buffers?: BufferKind | undefined
  readonly cyclesPerWord?: number | undefined
  /** If given, the report includes a DRAM trace with bursts of this size. */
  readonly burstBytes?: number | undefined
  /** The layer's latency in its run, if that was timed. */
  readonly latencyUs?: number | undefined
}

export interface BankReport extends BankRun {
  readonly name: string
  readonly buffers: BufferKind
  /** The batch size that the cycles and word counts cover. */
  readonly batch: number
  readonly fromTimeline: CycleAccount
  /** The capacity of each bank, in words. */
  readonly depths: readonly number[]
  readonly violations: number
  readonly faults: readonly string[]
  readonly notes: readonly string[]
  readonly trace?: string
}

/** Simulates one layer that `rolling` planned, cycle by cycle, and checks every bank access. */
export function buildBankReport(
  { layer, nest, plan }: BoundLayer,
  accelerator: Accelerator,
  request: BankRequest,
): BankReport {
  const own = recoverBankPlan(nest, plan, accelerator)
  if (!own) {
    throw new InputError(
      `Only a layer that rolling planned, unfused and through the DRAM, can be simulated in its banks. The plan of "${layer.name}" is not such a one.`,
    )
  }
  const doubled = plan.buffers.input.buffering === 'double'
  const { buffers = doubled ? 'ping-pong' : 'rolling', cyclesPerWord = 1, burstBytes } = request
  const shape = bankedLayer(nest, plan.tile.groups)
  const chip = bankedChip(accelerator, nest.bits)
  const halved = buffers === 'ping-pong'
  const banks =
    halved === doubled
      ? own
      : allocate(shape, { ...chip, banks: halved ? Math.floor(chip.banks / 2) : chip.banks })
  if (!banks)
    throw new InputError(`"${layer.name}" does not fit half of the banks, as a ping-pong needs.`)

  const checker = BankChecker.of(chip, buffers)
  const lines: string[] = []
  const write = (address: number, isWrite: boolean): void =>
    void lines.push(`0x${address.toString(16)} ${isWrite ? 'W' : 'R'}\n`)
  const tracers = burstBytes ? [createDramTracer(shape, chip, nest.bits, burstBytes, write)] : []
  const run = simulateBanks(shape, chip, banks, {
    kind: buffers,
    cyclesPerWord,
    samples: SAMPLES,
    observer: combineObservers([checker, ...tracers]),
  })
  return {
    ...run,
    name: layer.name,
    buffers,
    batch: accelerator.batch,
    fromTimeline: accountForCycles({ nest, plan }, accelerator, run, request.latencyUs),
    depths: Array.from({ length: run.banks }, (_, bank) =>
      bank < run.activationBanks ? chip.inputDepth : chip.weightDepth,
    ),
    violations: checker.violations,
    faults: checker.described,
    notes: explainSteps({ nest, plan }, accelerator),
    ...(burstBytes && { trace: lines.join('') }),
  }
}

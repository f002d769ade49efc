import { InputError, errorMessage } from '../../sim/base/errors'
import type { RunSettings } from '../../sim/experiment/expand'
import type { RunResult } from '../../sim/run/network/simulate'
import { ranksNeeded, runWorkload } from '../../sim/run-workload'
import type { Workload } from '../../sim/workload/workload'
import { openTrace } from '../files/traces'

export function withRanks(settings: RunSettings, ranks: number): RunSettings {
  return { ...settings, dram: { ...settings.dram, ranks } }
}

export interface Member {
  readonly settings: RunSettings
  /** The ranks that it is known to need, and those at which it need not run. */
  readonly need?: number | undefined
  readonly storedAt?: number | undefined
}

export type Fate =
  | {
      readonly status: 'done'
      readonly need: number
      readonly ranks: number
      readonly result?: RunResult | undefined
    }
  | { readonly status: 'refused' | 'failed'; readonly error: string }

export function stopOf(error: unknown): Exclude<Fate, { status: 'done' }> {
  return { status: error instanceof InputError ? 'refused' : 'failed', error: errorMessage(error) }
}

/** The runs of one comparison in this thread, without a store. All get the ranks that the neediest takes. */
export async function* runComparison<T extends Member>(
  members: readonly T[],
  workloadOf: (member: T) => Workload,
): AsyncGenerator<[T, Fate]> {
  const needs = new Map<T, number>()
  for (const member of members) {
    try {
      needs.set(
        member,
        member.need ??
          member.settings.dram.ranks ??
          ranksNeeded(workloadOf(member), member.settings),
      )
    } catch (error) {
      yield [member, stopOf(error)]
    }
  }
  const ranks = Math.max(...needs.values())
  for (const [member, need] of needs) {
    const run = async (): Promise<Fate> => {
      const result =
        member.storedAt === ranks
          ? undefined
          : await runWorkload(workloadOf(member), withRanks(member.settings, ranks), openTrace)
      return { status: 'done', need, ranks, result }
    }
    yield [member, await run().catch(stopOf)]
  }
}

import { join } from 'node:path'
import { Piscina } from 'piscina'
import { InputError } from '../../sim/base/errors'
import {
  searchHardware,
  type SearchResult,
  type WeightedNetwork,
} from '../../sim/methods/deepopt/hardware-search/search'
import type { SearchSettings } from '../../sim/methods/deepopt/hardware-search/settings'
import {
  type BankReport,
  buildBankReport,
  type BankRequest,
} from '../../sim/methods/rolling/explain/bank-report'
import type { FoundMapping } from '../../sim/search/best/for-requests'
import type { RunSettings } from '../../sim/experiment/expand'
import type { RunResult } from '../../sim/run/network/simulate'
import { ranksNeeded, type Requests, runWorkload, searchMapping } from '../../sim/run-workload'
import { recordTimeline, type TimelineRecord } from '../../sim/explain/timeline-record'
import { bindPlans } from '../../sim/plan/bind'
import type { Plan } from '../../sim/plan/plan'
import { STUDIES } from '../../sim/methods/studies'
import { buildStudyReport, type StudyReport } from '../../sim/study/report'
import type { StudyRuns } from '../../sim/study/study'
import type { Network } from '../../sim/workload/network'
import type { Workload } from '../../sim/workload/workload'
import { openTrace } from '../files/traces'
import { loadPlugins, type PluginSource } from '../plugins/load'
import { withRanks } from './in-process'

await loadPlugins(Piscina.workerData as PluginSource[], join(import.meta.dirname, '..'))

export interface Task {
  readonly workload: Workload
  readonly settings: RunSettings
  /** One number in shared memory, which the worker keeps at the fraction done. */
  readonly progress: Float64Array
}

export interface StudyTask {
  readonly study: string
  readonly runs: StudyRuns
}

export interface SearchTask extends Pick<Task, 'progress'> {
  readonly networks: readonly WeightedNetwork[]
  readonly settings: SearchSettings
}

/** A finished run of a network. */
export interface NetworkRun {
  readonly network: Network
  readonly settings: RunSettings
  readonly plans: readonly Plan[]
}

/** An error's class does not survive the way between threads, so a refusal is a value. */
export type Outcome<T> = { readonly value: T } | { readonly refusal: string }

async function attempt<T>(
  { progress }: Partial<Pick<Task, 'progress'>>,
  work: () => T | Promise<T>,
): Promise<Outcome<T>> {
  if (progress) progress[0] = 0
  try {
    return { value: await work() }
  } catch (error) {
    if (error instanceof InputError) return { refusal: error.message }
    throw error
  }
}

export function size(task: Task): Promise<Outcome<number>> {
  return attempt(task, () => ranksNeeded(task.workload, task.settings))
}

export function conclude(task: StudyTask): Outcome<StudyReport> {
  const study = STUDIES.get(task.study)
  return { value: buildStudyReport(study, study.conclude(task.runs)) }
}

export function search(task: SearchTask): Promise<Outcome<SearchResult>> {
  return attempt(task, () =>
    searchHardware(task.networks, task.settings, (done) => (task.progress[0] = done)),
  )
}

export function timeline({
  network,
  settings,
  layer,
}: NetworkRun & { layer: number | undefined }): Promise<Outcome<TimelineRecord>> {
  return attempt({}, () => recordTimeline(network, settings, layer))
}

export function banks(
  task: NetworkRun & BankRequest & { layer: number },
): Promise<Outcome<BankReport>> {
  const { accelerator } = task.settings
  return attempt({}, () =>
    buildBankReport(
      bindPlans(task.network, task.plans, accelerator)[task.layer]!,
      accelerator,
      task,
    ),
  )
}

/** All the workloads get the ranks that the neediest takes. */
export function mapping(
  runs: readonly { workload: Requests; settings: RunSettings }[],
): Promise<Outcome<FoundMapping>> {
  return attempt({}, () => {
    const ranks = Math.max(
      ...runs.map(
        ({ workload, settings }) => settings.dram.ranks ?? ranksNeeded(workload, settings),
      ),
    )
    const sized = runs.map(({ workload, settings }) => ({
      workload,
      settings: withRanks(settings, ranks),
    }))
    return searchMapping(sized, openTrace)
  })
}

export default function run(task: Task): Promise<Outcome<RunResult>> {
  const onProgress = (done: number): void => void (task.progress[0] = done)
  return attempt(task, () => runWorkload(task.workload, task.settings, openTrace, { onProgress }))
}

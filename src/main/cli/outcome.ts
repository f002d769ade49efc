import type { Api } from '../../shared/api/contract'
import { describeCase } from '../../shared/compare/comparison'
import type { Run } from '../../shared/records/records'
import type { SlurmOptions } from '../../shared/api/slurm'
import { InputError } from '../../sim/base/errors'
import { grouped } from '../../sim/base/math'
import { print } from './print'
import { printResults, type ReportFlags } from './report'
import { watch } from './watch'

export interface SlurmFlags extends SlurmOptions {
  readonly executor?: 'local' | 'slurm'
}

/** The flags of a command that runs a stored experiment. */
export interface ExecutorFlags extends ReportFlags, SlurmFlags {
  readonly detach?: boolean
  readonly jobs?: number
}

/** Slurm's options among the flags. The local executor has none, and refuses any. */
export function readSlurmOptions(
  flags: SlurmFlags & Pick<ExecutorFlags, 'detach'>,
  defaultExecutor: SlurmFlags['executor'] = 'local',
): SlurmOptions | undefined {
  const {
    executor = defaultExecutor,
    detach,
    jobsFolder,
    partition,
    account,
    time,
    memory,
    perTask,
    atOnce,
  } = flags
  const options = { jobsFolder, partition, account, time, memory, perTask, atOnce }
  if (executor === 'slurm') return options
  const [stray] =
    Object.entries({ ...options, detach }).find(([, value]) => value !== undefined) ?? []
  if (stray)
    throw new InputError(
      `--${stray.replace(/[A-Z]/, (letter) => `-${letter.toLowerCase()}`)} needs --executor slurm.`,
    )
  return undefined
}

function requireDone(runs: readonly Run[], id: string): void {
  const unfinished = runs.filter(({ status }) => status !== 'done')
  const [first] = unfinished
  if (!first) return
  const which = `${describeCase(first)}, ${first.scheme}`
  const message = `${grouped(unfinished.length)} of ${grouped(runs.length)} runs did not finish. The first (${which}): ${first.error ?? first.status}`
  if (unfinished.every(({ status }) => status === 'refused')) throw new InputError(message)
  throw new Error(`${message.replace(/\.?$/, '.')} "bankwise resume ${id}" does the rest.`)
}

/** Prints an experiment, and fails unless all its runs are done. */
export async function reportOutcome(
  api: Api,
  experiment: string,
  flags: ReportFlags,
): Promise<void> {
  const results = await api.experiments.get({ experiment, layers: flags.json === true })
  printResults(flags, results)
  requireDone(results.runs, results.experiment.id)
}

/** Waits for an experiment that was just started, and prints it. With --detach, it is left to Slurm. */
export async function waitAndReport(
  api: Api,
  experiment: string,
  flags: ExecutorFlags,
): Promise<void> {
  if (!flags.detach) {
    await watch(api, experiment)
    return reportOutcome(api, experiment, flags)
  }
  const results = await api.experiments.get({ experiment, layers: flags.json === true })
  print(
    flags,
    results,
    () =>
      `Experiment ${experiment} is submitted. "bankwise collect ${experiment}" takes its results in.`,
  )
}

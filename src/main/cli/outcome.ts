import type { Api } from '../../shared/api/contract'
import { describeCase } from '../../shared/compare/comparison'
import type { Run } from '../../shared/api/records'
import type { SlurmOptions } from '../../shared/api/slurm'
import { InputError } from '../../sim/base/errors'
import { grouped } from '../../sim/base/math'
import { print } from './print'
import { printResults, type ReportFlags } from './report'
import { watch } from './watch'

export interface ExecutorFlags extends ReportFlags, SlurmOptions {
  readonly executor?: 'local' | 'slurm'
  readonly detach?: boolean
  readonly jobs?: number
}

/** Absent for the local executor, which takes none of them. */
export function readSlurmOptions(
  flags: ExecutorFlags,
  usual: ExecutorFlags['executor'] = 'local',
): SlurmOptions | undefined {
  const {
    executor = usual,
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
export async function conclude(api: Api, experiment: string, flags: ReportFlags): Promise<void> {
  const results = await api.experiments.get({ experiment, layers: flags.json === true })
  printResults(flags, results)
  requireDone(results.runs, results.experiment.id)
}

/** Sees an experiment that was just started through to its end, unless it is to be left to Slurm. */
export async function seeThrough(
  api: Api,
  experiment: string,
  flags: ExecutorFlags,
): Promise<void> {
  if (!flags.detach) {
    await watch(api, experiment)
    return conclude(api, experiment, flags)
  }
  const results = await api.experiments.get({ experiment, layers: flags.json === true })
  print(
    flags,
    results,
    () =>
      `Experiment ${experiment} is submitted. "bankwise collect ${experiment}" takes its results in.`,
  )
}

import { isActive } from '../../../shared/records/records'
import { InputError } from '../../../sim/base/errors'
import { withApi } from '../client'
import { tabulateJobs } from '../job-table'
import { reportOutcome, type ExecutorFlags, waitAndReport, readSlurmOptions } from '../outcome'
import { type JsonFlag, print, table } from '../print'
import { describeProgress, watch } from '../watch'

export interface CollectFlags extends JsonFlag {
  readonly wait?: boolean
}

export function queue(outDir: string, flags: JsonFlag): Promise<void> {
  return withApi({ outDir }, async (api) => {
    const experiments = await api.experiments.list({ unfinished: true })
    const rows = experiments.map((each) => [
      each.id,
      each.name,
      each.executor,
      each.status,
      describeProgress(each),
    ])
    const jobs = await api.jobs.history({ unfinished: true })
    const tables = [
      ...(rows.length > 0 ? [table([['Id', 'Name', 'Where', 'Status', 'Progress'], ...rows])] : []),
      ...(jobs.length > 0 ? [tabulateJobs(jobs)] : []),
    ]
    print(
      flags,
      { experiments, jobs },
      () => tables.join('\n\n') || 'Nothing is under way, or left to resume.',
    )
  })
}

export function cancel(outDir: string, experiment: string, flags: JsonFlag): Promise<void> {
  return withApi({ outDir }, async (api) => {
    await api.experiments.cancel({ experiment })
    await api.experiments.collect({ experiment })
    const summary = await api.experiments.summary({ experiment })
    print(
      flags,
      { experiment: summary },
      () =>
        `Experiment ${summary.id} is ${summary.status}, with ${summary.doneCount} of ${summary.runCount} runs done.`,
    )
  })
}

/** By default it goes on where it was last. */
export function resume(outDir: string, experiment: string, flags: ExecutorFlags): Promise<void> {
  return withApi({ outDir, jobs: flags.jobs }, async (api) => {
    const { id, executor } = await api.experiments.summary({ experiment })
    if (
      !(await api.experiments.resume({ experiment: id, slurm: readSlurmOptions(flags, executor) }))
    )
      throw new InputError(
        `Experiment ${id} is still running. Wait with "bankwise collect ${id} --wait", or cancel it.`,
      )
    await waitAndReport(api, id, flags)
  })
}

export function collect(outDir: string, experiment: string, flags: CollectFlags): Promise<void> {
  return withApi({ outDir }, async (api) => {
    if (flags.wait) await watch(api, experiment, false)
    else await api.experiments.collect({ experiment })
    const summary = await api.experiments.summary({ experiment })
    if (!isActive(summary.status)) return reportOutcome(api, summary.id, flags)
    const results = flags.json ? await api.experiments.get({ experiment }) : {}
    print(
      flags,
      results,
      () => `Experiment ${summary.id} is still running: ${describeProgress(summary)}`,
    )
  })
}

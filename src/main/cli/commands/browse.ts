import { withApi } from '../client'
import { tabulateJobs } from '../job-table'
import { type JsonFlag, print, table } from '../print'
import { printResults, type ReportFlags } from '../report'

export interface HistoryFlags extends JsonFlag {
  readonly limit?: number
  readonly before?: number
}

const PAGE = 50

export function history(outDir: string, flags: HistoryFlags): Promise<void> {
  return withApi({ outDir }, async (api) => {
    const { limit = flags.json ? undefined : PAGE, before } = flags
    const experiments = await api.experiments.list({ limit, before: before?.toString() })
    const projects = new Map((await api.projects.list()).map(({ id, name }) => [id, name]))
    // Later pages are of experiments alone.
    const jobs = before === undefined ? await api.jobs.history({ limit }) : []
    print(flags, { experiments, jobs }, () => {
      if (experiments.length === 0) {
        if (jobs.length > 0) return tabulateJobs(jobs)
        return 'No experiments yet. Try: bankwise compare alexnet --schemes romanet,smartshuttle'
      }
      const rows = experiments.map(({ id, name, projectId, createdAt, status, runCount }) => {
        const created = new Date(createdAt).toLocaleString('sv-SE').slice(0, 16)
        return [id, name, projects.get(projectId) ?? '', created, status, String(runCount)]
      })
      const more =
        experiments.length === limit
          ? `\nFor any earlier ones, add --before ${experiments.at(-1)!.id}.`
          : ''
      const page =
        table([['Id', 'Name', 'Project', 'Created', 'Status', 'Runs'], ...rows], 5) + more
      return jobs.length > 0 ? `${page}\n\n${tabulateJobs(jobs)}` : page
    })
  })
}

export function show(outDir: string, experiment: string, flags: ReportFlags): Promise<void> {
  return withApi({ outDir }, async (api) => {
    const results = await api.experiments.get({
      experiment,
      layers: !!(flags.json ?? flags.layers),
    })
    printResults(flags, results)
  })
}

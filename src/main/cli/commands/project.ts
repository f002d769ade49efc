import { existsSync, mkdtempSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import type { Api } from '../../../shared/api/contract'
import type { Imported } from '../../../shared/api/transfers'
import type { Project } from '../../../shared/records/records'
import { errorMessage, InputError } from '../../../sim/base/errors'
import { grouped } from '../../../sim/base/math'
import type { Backend } from '../../api/backend'
import { isTraceFault } from '../../files/trace-faults'
import { verifyRuns } from '../../project/verify'
import { exportToPath, importFromPath } from '../../transfer/jobs'
import { withApi } from '../client'
import { type JsonFlag, plain, print, table } from '../print'
import { bar, watchJobs, withProgress } from '../watch'

const LISTED_DIFFERENCES = 50

export interface ExportProjectFlags extends JsonFlag {
  readonly out: string
  readonly traces: boolean
}

export interface VerifyFlags extends JsonFlag {
  readonly jobs?: number
}

export function list(outDir: string, flags: JsonFlag): Promise<void> {
  return withApi({ outDir }, async (api) => {
    const projects = await api.projects.list()
    print(
      flags,
      { projects },
      () => table(projects.map(({ id, name }) => [id, name])) || 'No projects yet.',
    )
  })
}

export function exportTo(outDir: string, name: string, flags: ExportProjectFlags): Promise<void> {
  return withApi({ outDir }, async (api, backend) => {
    const { out, traces } = flags
    const project = backend.store.projects.find(name)
    try {
      await watchJobs(api, exportToPath(backend, { project, withTraces: traces }, out))
    } catch (error) {
      if (!isTraceFault(errorMessage(error))) throw error
      throw new InputError(`${errorMessage(error)} --no-traces leaves the traces out.`)
    }
    warnOfDamage(backend, project)
    print(flags, { out }, () => `Wrote ${out}`)
  })
}

function warnOfDamage({ store }: Backend, { id: projectId }: Project): void {
  for (const { id } of store.experiments.list({ projectId })) {
    const damaged = store.runs.progress(id).filter(({ status }) => status === 'damaged')
    if (damaged.length > 0)
      console.error(
        `Warning: The file lacks the damaged results of experiment ${id} (${grouped(damaged.length)}). "bankwise resume ${id}" recomputes them.`,
      )
  }
}

async function read(api: Api, backend: Backend, path: string): Promise<Imported> {
  const imported = await watchJobs(api, importFromPath(backend, path))
  for (const warning of imported.warnings) console.error(`Warning: ${plain(warning)}`)
  return imported
}

export function importFrom(outDir: string, path: string, flags: JsonFlag): Promise<void> {
  return withApi({ outDir }, async (api, backend) => {
    const imported = await read(api, backend, path)
    const { project, experiments, runs } = imported
    print(flags, imported, () =>
      plain(
        `Imported "${project.name}". Experiments: ${grouped(experiments)}. Runs: ${grouped(runs)}.`,
      ),
    )
  })
}

async function check(
  { store, jobs }: Backend,
  runs: readonly string[],
  flags: VerifyFlags,
): Promise<void> {
  let done = 0
  const work = verifyRuns(store, jobs, runs, (fraction) => (done = fraction))
  const verdict = await withProgress(
    work,
    () => Promise.resolve(bar(done)),
    () => process.exit(1),
  )
  const { checked, differences, otherModelVersions } = verdict
  const rows = differences
    .slice(0, LISTED_DIFFERENCES)
    .map((each) => [
      each.experiment,
      each.case,
      each.scheme,
      each.what,
      String(each.stored),
      String(each.now),
    ])
  const differing = new Set(differences.map(({ run }) => run)).size
  print(flags, verdict, () =>
    [
      `Runs done again: ${grouped(checked)}. Runs that differ: ${grouped(differing)}.`,
      ...(rows.length > 0
        ? [table([['Experiment', 'Case', 'Scheme', 'What', 'Stored', 'Now'], ...rows])]
        : []),
      ...(differences.length > rows.length
        ? [`--json lists all ${grouped(differences.length)} differences.`]
        : []),
      ...(otherModelVersions.length > 0
        ? [
            `Note: Some results are of another version of the model: ${otherModelVersions.join(', ')}.`,
          ]
        : []),
    ].join('\n'),
  )
  if (differing > 0) process.exitCode = 1
}

function listRunIds({ store }: Backend, { id: projectId }: Project): string[] {
  return store.experiments
    .list({ projectId })
    .flatMap(({ id }) => store.runs.progress(id).map((run) => run.id))
}

export function repeat(outDir: string, run: string, flags: VerifyFlags): Promise<void> {
  return withApi({ outDir }, async (api, backend) => {
    const [found] = await api.runs.get({ runs: [run] })
    if (!found!.metrics)
      throw new InputError(`Run ${run} has no result: ${found!.error ?? found!.status}`)
    await check(backend, [run], flags)
  })
}

/** A file is checked in a data folder of its own, which is then removed. */
export async function verify(outDir: string, project: string, flags: VerifyFlags): Promise<void> {
  const { jobs } = flags
  if (!existsSync(project) && !project.endsWith('.bankwise'))
    return withApi({ outDir, jobs }, (_, backend) =>
      check(backend, listRunIds(backend, backend.store.projects.find(project)), flags),
    )
  const home = mkdtempSync(join(tmpdir(), 'bankwise-verify-'))
  try {
    await withApi({ outDir, jobs, home }, async (api, backend) =>
      check(backend, listRunIds(backend, (await read(api, backend, project)).project), flags),
    )
  } finally {
    rmSync(home, { recursive: true, force: true })
  }
}

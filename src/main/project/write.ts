import { version } from '../../../package.json'
import { isActive, type Project, type Run } from '../../shared/records/records'
import { InputError } from '../../sim/base/errors'
import { listTraces } from '../../sim/workload/workload'
import { openTrace } from '../files/traces'
import type { JobControl } from '../jobs/job'
import { DAMAGED_RESULT } from '../store/results'
import { DAMAGED_SETTINGS } from '../store/run-rows'
import type { Store } from '../store/store'
import { listExportedExperiments, listInputHashes } from './contents'
import { encode, FORMAT, FORMAT_VERSION } from './format'
import { listHardwareRecords } from './hardware'
import { withTracesAt } from './paths'
import { measureProject, trackRecords } from './size'

const RUNS_READ_AT_ONCE = 500

/** An experiment's runs without their layers, read a few at a time. */
function* readRuns(store: Store, experimentId: string): Generator<Run> {
  const ids = store.runs.progress(experimentId).map(({ id }) => id)
  for (let first = 0; first < ids.length; first += RUNS_READ_AT_ONCE) {
    const only = ids.slice(first, first + RUNS_READ_AT_ONCE)
    yield* store.runs.list(experimentId, { layers: false, only })
  }
}

/**
 * A run's record, after that of its result unless `written` has its key. A run whose result is
 * damaged is written as one that failed, so that it can be resumed.
 */
function* listRunRecords(store: Store, run: Run, written: Set<string>): Generator<object> {
  const { id, workload, scheme, schemeNumber, comparison, point, settings, status } = run
  if (run.error === DAMAGED_SETTINGS)
    throw new InputError(`Run ${id} cannot be exported. ${DAMAGED_SETTINGS}`)
  const { workloadHash, resultKey, ...versions } = run.provenance
  if (resultKey && !written.has(resultKey)) {
    const result = store.results.find(resultKey)
    if (result) {
      written.add(resultKey)
      yield { type: 'result', key: resultKey, ...versions, result }
    }
  }
  const isDamaged = status === 'damaged' || (resultKey !== null && !written.has(resultKey))
  const ended = isActive(status) || status === 'interrupted' ? 'cancelled' : status
  yield {
    type: 'run',
    id,
    workload,
    workloadHash,
    scheme,
    schemeNumber,
    comparison,
    point,
    settings,
    status: isDamaged ? 'failed' : ended,
    error: isDamaged ? (run.error ?? DAMAGED_RESULT) : run.error,
    cached: run.cached,
    resultKey: isDamaged ? null : resultKey,
    ranksNeeded: run.ranksNeeded,
  }
}

/** A project's records, each before any that refers to it. They hold no path of this machine. */
async function* listRecords(
  store: Store,
  project: Project,
  withTraces: boolean,
): AsyncGenerator<object> {
  yield {
    type: 'project',
    format: FORMAT,
    version: FORMAT_VERSION,
    name: project.name,
    notes: project.notes,
    tags: project.tags,
    productVersion: version,
  }
  const written = new Set<string>()
  const wholeResults = new Set<string>()
  const isNew = (key: string): boolean => written.size < written.add(key).size
  const fileNames = new Map(
    store.workloads.imported().map(({ hash, fileName }) => [hash, fileName]),
  )
  const experiments = listExportedExperiments(store, project.id)
  for (const { id, name, notes, tags, state, createdAt } of experiments) {
    for (const hash of listInputHashes(store, id).filter(isNew)) {
      if (!store.workloads.has(hash)) {
        if (store.masks.has(hash)) yield { type: 'mask', mask: store.masks.get(hash) }
        continue
      }
      const workload = store.workloads.get(hash)
      yield {
        type: 'workload',
        hash,
        fileName: fileNames.get(hash) ?? null,
        workload: withTracesAt(workload, () => ''),
      }
      for (const trace of withTraces
        ? listTraces(workload).filter(({ sha256 }) => isNew(`trace ${sha256}`))
        : []) {
        for await (const chunk of openTrace(trace))
          yield {
            type: 'trace',
            sha256: trace.sha256,
            base64: Buffer.from(chunk).toString('base64'),
          }
      }
    }
    const hardware = store.versions.listPins(id)
    yield* listHardwareRecords(store, hardware, isNew)
    const spec = store.experiments.spec(id)
    const source = store.experiments.source(id)
    yield { type: 'experiment', id, name, notes, tags, state, createdAt, spec, source, hardware }
    for (const run of readRuns(store, id)) yield* listRunRecords(store, run, wholeResults)
  }
  for (const { name, definition } of store.saved.of(project.id))
    yield { type: 'saved', name, definition }
}

/** The bytes of a project's file. It holds the project as it was when reading began, whatever changes meanwhile. */
export async function* projectFile(
  store: Store,
  project: Project,
  withTraces = true,
  { signal, reportProgress }: Partial<JobControl> = {},
): AsyncGenerator<Uint8Array> {
  const snapshot = store.openSnapshot()
  async function* listWithProgress(): AsyncGenerator<object> {
    const track = trackRecords(measureProject(snapshot, project.id), withTraces)
    for await (const record of listRecords(
      snapshot,
      snapshot.projects.get(project.id),
      withTraces,
    )) {
      signal?.throwIfAborted()
      reportProgress?.(track(record))
      yield record
    }
  }
  try {
    yield* encode(listWithProgress())
  } finally {
    snapshot.close()
  }
}

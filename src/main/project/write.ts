import { version } from '../../../package.json'
import { isActive, type Project, type Run } from '../../shared/records/records'
import { listTraces } from '../../sim/workload/workload'
import { experimentsShown } from '../api/manage'
import { openTrace } from '../files/traces'
import type { JobControl } from '../jobs/job'
import type { Store } from '../store/store'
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
  const isNew = (key: string): boolean => written.size < written.add(key).size
  const fileNames = new Map(
    store.workloads.imported().map(({ hash, fileName }) => [hash, fileName]),
  )
  const shown = experimentsShown(store, project.id)
  for (const { id, name, notes, tags, state, createdAt } of store.experiments.listInProject(
    project.id,
  )) {
    if (state === 'deleted' && !shown.has(id)) continue
    const spec = store.experiments.spec(id)
    // These few runs have all the workloads, accelerators and devices that the rest have.
    const runs = store.runs.list(id, { layers: false, only: store.contents.listSampleRuns(id) })
    // The workloads and masks that the experiment names, whether or not a run has them as they are.
    const named = JSON.stringify(spec).match(/(?<=imported:)[\da-f]{64}/g) ?? []
    for (const hash of [...named, ...runs.map(({ provenance }) => provenance.workloadHash)].filter(
      isNew,
    )) {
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
    const source = store.experiments.source(id)
    yield { type: 'experiment', id, name, notes, tags, state, createdAt, spec, source, hardware }
    const allRuns = readRuns(store, id)
    for (const {
      id,
      workload,
      scheme,
      schemeNumber,
      comparison,
      point,
      settings,
      status,
      error,
      cached,
      ranksNeeded,
      provenance,
    } of allRuns) {
      const { workloadHash, resultKey, ...versions } = provenance
      if (resultKey && isNew(resultKey))
        yield { type: 'result', key: resultKey, ...versions, result: store.results.get(resultKey) }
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
        status: ended,
        error,
        cached,
        resultKey,
        ranksNeeded,
      }
    }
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

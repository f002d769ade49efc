import { version } from '../../../package.json'
import { isActive, type Project } from '../../shared/records/records'
import { deviceName } from '../../sim/dram/standards/device'
import { listTraces } from '../../sim/workload/workload'
import { experimentsShown } from '../api/manage'
import { openTrace } from '../files/traces'
import type { Store } from '../store/store'
import { encode, FORMAT, FORMAT_VERSION } from './format'
import { withTracesAt } from './paths'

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
    store.runs.checkResults(id, { all: true })
    const runs = store.runs.list(id, { layers: false })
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
    const accelerators = new Set(runs.map(({ settings }) => settings.accelerator.name))
    for (const preset of store.accelerators.own())
      if (accelerators.has(preset.name) && isNew(`accelerator ${preset.name}`))
        yield { type: 'accelerator', preset }
    const devices = new Set(runs.map(({ settings }) => deviceName(settings.dram.device)))
    for (const device of store.devices.own())
      if (devices.has(device.name) && isNew(`device ${device.name}`))
        yield { type: 'device', device }
    const source = store.experiments.source(id)
    yield { type: 'experiment', id, name, notes, tags, state, createdAt, spec, source }
    for (const {
      id,
      workload,
      scheme,
      comparison,
      point,
      settings,
      status,
      error,
      cached,
      ranksNeeded,
      provenance,
    } of runs) {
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
        comparison,
        point,
        settings,
        status: ended === 'damaged' ? 'failed' : ended,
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

/** The bytes of a project's file. */
export function projectFile(
  store: Store,
  project: Project,
  withTraces = true,
): AsyncIterable<Uint8Array> {
  return encode(listRecords(store, project, withTraces))
}

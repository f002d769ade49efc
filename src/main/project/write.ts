import { version } from '../../../package.json'
import { isActive, type Project } from '../../shared/records'
import { ACCELERATORS } from '../../sim/chip/accelerator'
import { tracesOf } from '../../sim/workload/workload'
import { openTrace } from '../files/traces'
import type { Store } from '../store/store'
import { encode, FORMAT, FORMAT_VERSION } from './format'
import { withTracesAt } from './paths'

/** Each record comes before any that refers to it. No path of this machine is among them. */
async function* recordsOf(
  store: Store,
  project: Project,
  withTraces: boolean,
): AsyncGenerator<object> {
  yield {
    type: 'project',
    format: FORMAT,
    version: FORMAT_VERSION,
    name: project.name,
    productVersion: version,
  }
  const written = new Set<string>()
  const isNew = (key: string): boolean => written.size < written.add(key).size
  const fileNames = new Map(
    store.workloads.imported().map(({ hash, fileName }) => [hash, fileName]),
  )
  const saved = store.accelerators
    .all()
    .entries.filter((preset) => !ACCELERATORS.entries.includes(preset))
  for (const { id, name, createdAt } of store.experiments
    .list({ projectId: project.id })
    .reverse()) {
    const [spec, runs] = [store.experiments.spec(id), store.runs.list(id, { layers: false })]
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
        ? tracesOf(workload).filter(({ sha256 }) => isNew(`trace ${sha256}`))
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
    for (const preset of saved)
      if (accelerators.has(preset.name) && isNew(`accelerator ${preset.name}`))
        yield { type: 'accelerator', preset }
    yield { type: 'experiment', name, createdAt, spec }
    for (const {
      workload,
      scheme,
      comparison,
      point,
      settings,
      status,
      error,
      cached,
      provenance,
    } of runs) {
      const { workloadHash, resultKey, ...by } = provenance
      if (resultKey && isNew(resultKey))
        yield { type: 'result', key: resultKey, ...by, result: store.results.get(resultKey) }
      const ended = isActive(status) || status === 'interrupted' ? 'cancelled' : status
      yield {
        type: 'run',
        workload,
        workloadHash,
        scheme,
        comparison,
        point,
        settings,
        status: ended,
        error,
        cached,
        resultKey,
      }
    }
  }
}

export function projectFile(
  store: Store,
  project: Project,
  withTraces = true,
): AsyncIterable<Uint8Array> {
  return encode(recordsOf(store, project, withTraces))
}

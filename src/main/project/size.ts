import { statSync } from 'node:fs'
import type { ProjectSize } from '../../shared/api/transfers'
import { sum } from '../../sim/base/math'
import { isRecord } from '../../sim/base/schema'
import { listTraces } from '../../sim/workload/workload'
import type { Store } from '../store/store'
import { listExportedExperiments, listInputHashes } from './contents'

/** Measures what a project's file would hold, without reading its traces or its results. */
export function measureProject(store: Store, projectId: string): ProjectSize {
  const experiments = listExportedExperiments(store, projectId)
  const hashes = new Set(experiments.flatMap(({ id }) => listInputHashes(store, id)))
  const traces = new Map(
    [...hashes]
      .filter((hash) => store.workloads.has(hash))
      .flatMap((hash) => listTraces(store.workloads.get(hash)))
      .map((trace) => [trace.sha256, trace]),
  )
  return {
    runs: sum(experiments.map(({ runCount }) => runCount)),
    runBytes: sum(experiments.map(({ id }) => store.contents.measureRuns(id))),
    traces: [...traces.values()].map(({ name, sha256, path, copies = [] }) => ({
      name,
      sha256,
      bytes:
        [path, ...copies].map((copy) => statSync(copy, { throwIfNoEntry: false })).find(Boolean)
          ?.size ?? null,
    })),
  }
}

/** Returns a function that takes each record as it is written, and gives the fraction that is then done. */
export function trackRecords(
  { runs, runBytes, traces }: ProjectSize,
  withTraces: boolean,
): (record: object) => number {
  const left = new Map<unknown, number>(traces.map(({ sha256, bytes }) => [sha256, bytes ?? 0]))
  const total = Math.max(1, runBytes + (withTraces ? sum([...left.values()]) : 0))
  let done = 0
  return (record) => {
    if (isRecord(record) && record.type === 'run') done += runBytes / runs
    if (isRecord(record) && typeof record.base64 === 'string') {
      // A gzipped trace gives more bytes than its file has.
      const bytesLeft = left.get(record.sha256) ?? 0
      const bytes = Math.min(bytesLeft, Buffer.byteLength(record.base64, 'base64'))
      left.set(record.sha256, bytesLeft - bytes)
      done += bytes
    }
    return Math.min(1, done / total)
  }
}

import { existsSync } from 'node:fs'
import { join } from 'node:path'
import type { Project } from '../../shared/records/records'
import { withCopies } from '../../shared/api/saved'
import type { KnownExperiment } from '../../shared/api/named-experiments'
import { FieldError, InputError } from '../../sim/base/errors'
import { hashValue } from '../store/hash'
import type { Store } from '../store/store'
import { workloadHash } from '../store/workloads'
import { type ExperimentFinder, STORED_DEFINITION } from '../stored/definition'
import { STORED_SPEC } from '../stored/experiment'
import type { StoredType } from '../stored/restore'
import { STORED_RESULT } from '../stored/result'
import { STORED_POINT, STORED_SETTINGS } from '../stored/settings'
import { STORED_MASK, STORED_WORKLOAD } from '../stored/workload'
import { HardwareImporter } from './hardware'
import { withTracesAt } from './paths'
import { type Header, type ProjectRecord, restoreField } from './records'
import type { UnfinishedProject } from './unfinished'

/** Puts a file's records into a project that is hidden until it is whole, in the caller's transactions. A faulty record is an `InputError`. */
export class Importer {
  readonly project: Project
  readonly counts = { experiments: 0, runs: 0 }
  readonly warnings = new Set<string>()
  private readonly fileFormat: number
  private readonly hardware: HardwareImporter
  /** The id of the experiment to which the next runs belong. */
  private currentExperiment: string | undefined
  /** The imported experiments, by their ids in the store. */
  private readonly experiments = new Map<string, KnownExperiment>()
  /** From a run's id, and a result's key, in the file to that in the store. */
  private readonly runIds = new Map<string | undefined, string>()
  private readonly resultKeys = new Map<string | null, string>()
  /** Format 2 has no ids of experiments. While its runs have the ids 1, 2, 3 and so on, its experiments had those too. */
  private idsCountFromOne = true

  /** `traces` has the hashes of the traces whose content is in the file. */
  constructor(
    private readonly store: Store,
    private readonly traces: ReadonlySet<string>,
    { version, name, notes, tags }: Header,
    private readonly unfinished: UnfinishedProject,
  ) {
    this.project = unfinished.begin({ name, notes, tags })
    this.fileFormat = version
    this.hardware = new HardwareImporter(store, version, this.warnings)
  }

  /** Returns what stores a record. Most of the work is in checking results, which is done now, outside any transaction. */
  prepare(record: ProjectRecord): () => void {
    return record.type === 'result' ? this.prepareResult(record) : () => this.add(record)
  }

  private add(record: ProjectRecord): void {
    switch (record.type) {
      case 'workload':
        return this.addWorkload(record)
      case 'mask':
        return this.unfinished.addMask(this.restore(record, 'mask', STORED_MASK))
      case 'accelerator':
      case 'device':
        return this.addHardware(record)
      case 'experiment':
        return this.addExperiment(record)
      case 'run':
        return this.addRun(record)
      case 'saved':
        return this.addSaved(record)
    }
  }

  private restore<Field extends string, T>(
    record: { readonly [Key in NoInfer<Field>]?: unknown },
    field: Field,
    type: StoredType<T>,
  ): T {
    return restoreField(record, field, type, this.fileFormat, undefined)
  }

  /** The file's paths are ignored: an imported trace lies in the data folder, under its hash. */
  private addWorkload(record: ProjectRecord<'workload'>): void {
    const { workloads, home } = this.store
    const { hash, fileName } = record
    const given = this.restore(record, 'workload', STORED_WORKLOAD)
    if (workloadHash(given) !== hash) throw new FieldError(['hash'], 'Not that of the workload.')
    const workload = withTracesAt(given, ({ name, sha256 }) => {
      const knownPath = workloads.listCopies(sha256)[0]
      const path = join(home, 'traces', sha256)
      if (this.traces.has(sha256) || existsSync(path)) return path
      if (knownPath) return knownPath
      this.warnings.add(`The trace ${name} is not in the file. To run it again, put it at ${path}.`)
      return path
    })
    this.unfinished.addWorkload(hash, workload, fileName)
  }

  private addHardware(record: ProjectRecord<'accelerator' | 'device'>): void {
    this.unfinished.defer(this.hardware.addVersion(record))
  }

  /** An imported result gets a key of its own, so that it never stands in for one of this machine. */
  private prepareResult(record: ProjectRecord<'result'>): () => void {
    const { modelVersion, productVersion } = record
    const versions = { modelVersion, productVersion }
    const result = this.restore(record, 'result', STORED_RESULT)
    const key = `imported:${hashValue([versions, result])}`
    return () => {
      this.resultKeys.set(record.key, key)
      this.store.results.add(key, result, versions)
    }
  }

  private addExperiment(record: ProjectRecord<'experiment'>): void {
    const { name, createdAt } = record
    const spec = this.restore(record, 'spec', STORED_SPEC)
    const id = this.store.experiments.add(this.project.id, name, spec, createdAt)
    this.store.experiments.update(id, record)
    this.store.experiments.setSource(id, record.source)
    this.hardware.addExperiment(id, spec, record.hardware)
    this.experiments.set(id, { id, name, formerId: record.id })
    this.currentExperiment = id
    this.counts.experiments++
  }

  private addRun(run: ProjectRecord<'run'>): void {
    const { runs, workloads } = this.store
    const experiment = this.currentExperiment
    if (!experiment) throw new InputError('No experiment comes before it.')
    if (!workloads.has(run.workloadHash))
      throw new FieldError(['workloadHash'], 'The file has no such workload.')
    const point = this.restore(run, 'point', STORED_POINT)
    const settings = this.restore(run, 'settings', STORED_SETTINGS)
    const id = runs.add(experiment, { ...run, point, settings }, run.workloadHash)
    this.hardware.addRun(point, settings)
    if (run.ranksNeeded) runs.setRanksNeeded(id, run.ranksNeeded)
    if (run.status === 'done') runs.finish(id, settings, this.findResultKey(run), run.cached)
    else runs.stop(id, run.status, run.error)
    this.runIds.set(run.id, id)
    this.counts.runs++
    this.idsCountFromOne &&= run.id === String(this.counts.runs)
    const known = this.experiments.get(experiment)!
    if (this.idsCountFromOne && known.formerId === undefined)
      this.experiments.set(experiment, { ...known, formerId: String(this.counts.experiments) })
  }

  private findResultKey({ resultKey }: ProjectRecord<'run'>): string {
    const key = this.resultKeys.get(resultKey)
    if (key === undefined) throw new FieldError(['resultKey'], 'The file has no such result.')
    return key
  }

  private findRunId(idInFile: string): string {
    const id = this.runIds.get(idInFile)
    if (id === undefined) throw new FieldError(['definition'], `The file has no run ${idInFile}.`)
    return id
  }

  /** For each imported experiment, its id in the file. Where the file does not tell, it gets one that no other has. */
  private mapExperimentIdsToFile(): Map<string, string> {
    const experiments = [...this.experiments.values()]
    const taken = new Set(experiments.map(({ formerId }) => formerId))
    const ids = new Map<string, string>()
    let spare = 0
    for (const { id, formerId } of experiments) {
      spare++
      while (taken.has(String(spare))) spare++
      ids.set(id, formerId ?? String(spare))
    }
    return ids
  }

  /** A definition is restored with the ids of the file, which are then replaced by those of the store. */
  private addSaved(record: ProjectRecord<'saved'>): void {
    const idsInFile = this.mapExperimentIdsToFile()
    const findExperiments: ExperimentFinder = (runs) => {
      const owners = this.store.runs.groupByExperiment(runs.map((run) => this.findRunId(run)))
      return [...owners.keys()].map((id) => ({
        ...this.experiments.get(id)!,
        id: idsInFile.get(id)!,
      }))
    }
    const definition = restoreField(
      record,
      'definition',
      STORED_DEFINITION,
      this.fileFormat,
      findExperiments,
    )
    const idsInStore = new Map([...idsInFile].map(([inStore, inFile]) => [inFile, inStore]))
    const copy = withCopies(definition, (run) => this.findRunId(run), idsInStore)
    this.store.saved.add(this.project.id, record.name, copy)
  }
}

import { createHash, type Hash } from 'node:crypto'
import { appendFileSync, existsSync, mkdirSync, mkdtempSync, renameSync, rmSync } from 'node:fs'
import { join } from 'node:path'
import {
  type KnownExperiment,
  upgradeExperimentNames,
} from '../../shared/compare/named-experiments'
import type { LabelChanges } from '../../shared/api/labels'
import type { Project } from '../../shared/api/records'
import { DEFINITION, withCopies } from '../../shared/api/saved'
import { InputError } from '../../sim/base/errors'
import { grouped } from '../../sim/base/math'
import { validate } from '../../sim/base/schema'
import { ACCELERATOR } from '../../sim/chip/accelerator'
import { DEVICE, DEVICES } from '../../sim/dram/standards/device'
import type { RunSettings } from '../../sim/experiment/expand'
import type { RunResult } from '../../sim/run/network/simulate'
import type { ExperimentSpec } from '../../sim/experiment/spec'
import type { PackedMask } from '../../sim/workload/sparsity/mask'
import { listTraces, type Workload } from '../../sim/workload/workload'
import { hashValue } from '../store/hash'
import type { NamedStore } from '../store/named'
import type { Store } from '../store/store'
import { workloadHash } from '../store/workloads'
import { decode, type ProjectRecord } from './format'
import { withTracesAt } from './paths'

/** All but the traces is held in memory until the file is known to be whole. */
const MOST_CHARACTERS = 2e9

export interface Imported {
  readonly project: Project
  readonly experiments: number
  readonly runs: number
  readonly warnings: readonly string[]
}

/** Puts the records of a whole file into the store, in the caller's transaction. */
class Importer {
  project: Project | undefined
  readonly counts = { experiments: 0, runs: 0 }
  readonly warnings = new Set<string>()
  private experiment: string | undefined
  private readonly runIds = new Map<string | undefined, string>()
  private readonly experiments = new Map<string, KnownExperiment>()
  /** While the file's runs have the ids 1, 2, 3 and so on, its experiments had those ids too. */
  private countsFromOne = true
  private readonly keys = new Map<string, string>()

  constructor(
    private readonly store: Store,
    private readonly traces: ReadonlySet<string>,
    private readonly damaged: () => InputError,
  ) {}

  add(record: ProjectRecord): void {
    const { store } = this
    switch (record.type) {
      case 'project':
        return this.addProject(record)
      case 'workload':
        return this.addWorkload(
          record.hash,
          record.workload as unknown as Workload,
          record.fileName,
        )
      case 'mask':
        return void store.masks.add(record.mask as unknown as PackedMask)
      case 'accelerator':
        return this.addNamed(
          validate(ACCELERATOR, record.preset),
          store.accelerators.all().entries,
          store.accelerators,
        )
      case 'device':
        return this.addNamed(
          validate(DEVICE, record.device),
          [...DEVICES.entries, ...store.devices.own()],
          store.devices,
        )
      case 'saved':
        return this.addSaved(record)
      case 'result': {
        // Under a key of its own, so that it never stands in for a result of this machine.
        const { type, key: given, result, ...by } = record
        const key = `imported:${hashValue([by, result])}`
        this.keys.set(given, key)
        return store.results.add(key, result as unknown as RunResult, by)
      }
      case 'experiment':
        this.counts.experiments++
        this.experiment = store.experiments.add(
          this.project!.id,
          record.name,
          record.spec as ExperimentSpec,
          record.createdAt,
        )
        this.experiments.set(this.experiment, {
          id: this.experiment,
          name: record.name,
          formerId: record.id,
        })
        return store.experiments.update(this.experiment, record)
      case 'run':
        return this.addRun(record)
    }
  }

  private addProject({ name, notes, tags }: LabelChanges & { name: string }): void {
    const { projects } = this.store
    const { id } = projects.createAnother(name)
    projects.update(id, { notes, tags })
    this.project = projects.get(id)
  }

  private addSaved({ name, definition }: Extract<ProjectRecord, { type: 'saved' }>): void {
    const copies = new Map(
      [...this.experiments.values()].flatMap(({ id, formerId }) =>
        formerId ? [[formerId, id]] : [],
      ),
    )
    const copied = withCopies(DEFINITION.parse(definition), (run) => this.copyOf(run), copies)
    const upgraded = upgradeExperimentNames(copied, (runs) =>
      [...this.store.runs.groupByExperiment(runs).keys()].map((id) => this.experiments.get(id)!),
    )
    this.store.saved.add(this.project!.id, name, upgraded)
  }

  private copyOf(run: string): string {
    const id = this.runIds.get(run)
    if (id === undefined) throw this.damaged()
    return id
  }

  /** A path in the file counts for nothing: a trace lies in the data folder, under its hash. */
  private addWorkload(hash: string, given: Workload, fileName: string | null): void {
    const { workloads, home } = this.store
    if (
      workloadHash(given) !== hash ||
      listTraces(given).some(({ sha256 }) => !/^[\da-f]{64}$/.test(sha256))
    )
      throw this.damaged()
    const here = workloads.has(hash) ? listTraces(workloads.get(hash)) : []
    const workload = withTracesAt(given, ({ name, sha256 }) => {
      const known = here.find((trace) => trace.sha256 === sha256)?.path
      const path = join(home, 'traces', sha256)
      if (this.traces.has(sha256) || existsSync(path)) return path
      if (known && existsSync(known)) return known
      this.warnings.add(`The trace ${name} is not in the file. To run it again, put it at ${path}.`)
      return path
    })
    workloads.add(workload, fileName)
  }

  private addNamed<T extends { name: string }>(
    item: T,
    known: readonly T[],
    shelf: NamedStore<T>,
  ): void {
    const namesake = known.find(({ name }) => name.toLowerCase() === item.name.toLowerCase())
    if (!namesake) shelf.add(item)
    else if (hashValue(namesake) !== hashValue(item))
      this.warnings.add(
        `Something else is named "${item.name}" here, and stays. The imported runs keep their own settings.`,
      )
  }

  private addRun(run: Extract<ProjectRecord, { type: 'run' }>): void {
    const { runs, workloads } = this.store
    const key = this.keys.get(run.resultKey ?? '')
    if (!this.experiment || !workloads.has(run.workloadHash) || (run.status === 'done' && !key))
      throw this.damaged()
    const settings = run.settings as unknown as RunSettings
    const id = runs.add(this.experiment, { ...run, settings }, run.workloadHash)
    if (run.ranksNeeded) runs.setRanksNeeded(id, run.ranksNeeded)
    if (run.status === 'done') runs.finish(id, settings, key!, run.cached)
    else runs.stop(id, run.status, run.error)
    this.runIds.set(run.id, id)
    this.counts.runs++
    this.countsFromOne &&= run.id === String(this.counts.runs)
    const own = this.experiments.get(this.experiment)!
    if (this.countsFromOne && own.formerId === undefined)
      this.experiments.set(own.id, { ...own, formerId: String(this.counts.experiments) })
  }
}

/** Imports a project's file whole, or refuses it and changes nothing. */
export async function importProject(
  store: Store,
  file: AsyncIterable<Uint8Array>,
  fileName: string,
): Promise<Imported> {
  const damaged = (): InputError => new InputError(`${fileName} is damaged. Nothing was imported.`)
  const staging = mkdtempSync(join(store.home, 'import-'))
  try {
    const lines = [] as string[]
    const traces = new Map<string, Hash>()
    let characters = 0
    for await (const record of decode(file, fileName)) {
      if (record.type === 'trace') {
        const bytes = Buffer.from(record.base64, 'base64')
        traces.set(record.sha256, (traces.get(record.sha256) ?? createHash('sha256')).update(bytes))
        appendFileSync(join(staging, record.sha256), bytes)
      } else if (
        (characters += lines[lines.push(JSON.stringify(record)) - 1]!.length) > MOST_CHARACTERS
      ) {
        throw new InputError(
          `Besides its traces, ${fileName} holds more than ${grouped(MOST_CHARACTERS)} bytes, which is the limit.`,
        )
      }
    }
    for (const [sha256, digest] of traces) if (digest.digest('hex') !== sha256) throw damaged()
    return store.atomically(() => {
      const importer = new Importer(store, new Set(traces.keys()), damaged)
      for (const line of lines) importer.add(JSON.parse(line) as ProjectRecord)
      if (traces.size > 0) mkdirSync(join(store.home, 'traces'), { recursive: true })
      for (const sha256 of traces.keys())
        renameSync(join(staging, sha256), join(store.home, 'traces', sha256))
      return { project: importer.project!, ...importer.counts, warnings: [...importer.warnings] }
    })
  } finally {
    rmSync(staging, { recursive: true, force: true })
  }
}

import { isRecord } from '../../sim/base/schema'
import { deviceName } from '../../sim/dram/device'
import { settingFields } from '../../sim/experiment/fields'
import { describeValue } from '../comparison'
import type { SourcedRun } from '../records'

export const TOTAL_SRAM = 'totalSramKiB'
/** The value of a facet that a run does not have. */
const UNSET = 'not set'

const LABELS: Partial<Record<string, string>> = {
  workload: 'Workload',
  scheme: 'Scheme',
  experiment: 'Experiment',
  'accelerator.name': 'Accelerator',
  'dram.device': 'Device',
  deviceContent: "Device's content",
  workloadContent: "Workload's content",
  modelVersion: "Model's version",
  [TOTAL_SRAM]: 'Total SRAM (KiB)',
}

/** Anything in which runs differ. */
export interface Facet {
  readonly path: string
  readonly label: string
  /** Numbers rise, and the rest come as they are first met. */
  readonly values: readonly string[]
  readonly numeric: boolean
}

/** A finished run, with the value of each of its facets. */
export interface Entry {
  readonly run: SourcedRun
  readonly values: ReadonlyMap<string, string>
}

export function valueOf({ values }: Entry, path: string): string {
  return values.get(path) ?? UNSET
}

export function labelOf(path: string): string {
  const field = settingFields().find((each) => each.path === path)
  return LABELS[path] ?? (field ? field.label + (field.unit ? ` (${field.unit})` : '') : path)
}

/** A short stand-in for a long value. */
function digest(text: string): string {
  let hash = 0x811c9dc5
  for (let index = 0; index < text.length; index++)
    hash = Math.imul(hash ^ text.charCodeAt(index), 0x01000193)
  return `#${(hash >>> 0).toString(16)}`
}

function flatten(value: unknown, path: string, into: Map<string, string>): void {
  if (isRecord(value)) {
    for (const key in value) flatten(value[key], `${path}.${key}`, into)
  } else if (value !== undefined && value !== null) {
    const text = describeValue(value)
    into.set(path, text.length > 200 ? digest(text) : text)
  }
}

export function entryOf(run: SourcedRun): Entry {
  const { experiment, provenance, point, settings } = run
  const { notes, ...accelerator } = settings.accelerator
  const { device, ...dram } = settings.dram
  const { inputKiB, weightKiB, outputKiB } = accelerator.buffers
  const values = new Map([
    ['workload', run.workload],
    ['scheme', run.scheme],
  ])
  // What was swept comes first, as that is what tells cases apart for people.
  for (const path in point) values.set(path, describeValue(point[path]))
  const swept = [...values.keys()]
  values.set('dram.device', deviceName(device))
  flatten(accelerator, 'accelerator', values)
  flatten(dram, 'dram', values)
  flatten(settings.cpu, 'cpu', values)
  flatten(settings.scheme, 'scheme', values)
  const given = new Map<string, string>()
  flatten(experiment.density, 'density', given)
  flatten(experiment.isolate, 'isolate', given)
  for (const [path, value] of given)
    if (!swept.some((over) => `${path}.`.startsWith(`${over}.`))) values.set(path, value)
  values.set(TOTAL_SRAM, String(inputKiB + weightKiB + outputKiB))
  values.set('deviceContent', digest(JSON.stringify(device)))
  values.set('workloadContent', `#${provenance.workloadHash.slice(0, 8)}`)
  values.set('modelVersion', String(provenance.modelVersion))
  values.set('experiment', `${experiment.name} (${experiment.id})`)
  return { run, values }
}

export function facetOf(entries: readonly Entry[], path: string): Facet {
  const values = [...new Set(entries.map((entry) => valueOf(entry, path)))]
  const isName = ['workload', 'scheme'].includes(path)
  const numeric = !isName && values.every((value) => value !== '' && Number.isFinite(Number(value)))
  return {
    path,
    label: labelOf(path),
    values: numeric ? values.sort((a, b) => Number(a) - Number(b)) : values,
    numeric,
  }
}

/** Whether runs that agree in one facet agree in the other too. */
function follows(entries: readonly Entry[], path: string, leader: string): boolean {
  const pairs = new Set(
    entries.map((entry) => `${valueOf(entry, leader)}\0${valueOf(entry, path)}`),
  )
  return pairs.size === facetOf(entries, leader).values.length
}

/** Those that differ among these runs. A content is one only where the name does not tell it. */
export function facetsOf(entries: readonly Entry[]): Facet[] {
  const paths = new Set<string>(['workload', 'scheme'])
  for (const { run } of entries) for (const path in run.point) paths.add(path)
  for (const { values } of entries) for (const path of values.keys()) paths.add(path)
  if (follows(entries, 'deviceContent', 'dram.device')) paths.delete('deviceContent')
  if (follows(entries, 'workloadContent', 'workload')) paths.delete('workloadContent')
  // A set keeps the order of first mention, and this one is the last resort.
  paths.delete('experiment')
  return [...paths, 'experiment']
    .map((path) => facetOf(entries, path))
    .filter(({ values }) => values.length > 1)
}

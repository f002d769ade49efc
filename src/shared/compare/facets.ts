import { groupBy, uniqueBy } from '../../sim/base/group-by'
import { isRecord } from '../../sim/base/schema'
import { deviceName } from '../../sim/dram/standards/device'
import { settingFields } from '../../sim/experiment/fields'
import { describeValue } from './comparison'
import type { SourcedRun } from '../api/records'
import { isDensity, labelOf, nameValue, TOTAL_SRAM, UNSET } from './labels'
import { referToExperiment } from './references'

/** Anything in which runs differ. */
export interface Facet {
  readonly path: string
  readonly label: string
  /** What views and figures store. Numbers rise, and the rest come as they are first met. */
  readonly values: readonly string[]
  /** What people are shown for each value. */
  readonly names: ReadonlyMap<string, string>
  readonly numeric: boolean
}

/** A finished run, with the value of each of its facets. */
export interface Entry {
  readonly run: SourcedRun
  readonly values: ReadonlyMap<string, string>
}

export function valueOf({ values }: Pick<Entry, 'values'>, path: string): string {
  return values.get(path) ?? UNSET
}

export function nameIn({ path, names }: Facet, value: string): string {
  return names.get(value) ?? nameValue(path, value)
}

/** The number that a value of a numeric facet stands for. */
export function toNumber(path: string, value: string): number {
  return value === UNSET && isDensity(path) ? 1 : value === '' ? NaN : Number(value)
}

/** Whether a facet is a setting of the scheme, as a run has it or as a sweep gives it. */
export function isOfScheme(path: string): boolean {
  return /^(schemes?\.|(tuned|objective|effort)$)/.test(path)
}

/** Whether it says which zeros or layers a workload has. */
export function shapesWorkload(path: string): boolean {
  return /^(density|isolate)(\.|$)/.test(path)
}

/** Whether it only repeats, in a sweep's words, what other facets of the run say. */
export function isSweptOnly(path: string): boolean {
  return (
    /^(schemes\.|(tuned|objective|effort|accelerator\.preset)$)/.test(path) ||
    settingFields().some((field) => field.path.startsWith(`${path}.`))
  )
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
  values.set('experiment', referToExperiment(experiment.id))
  return { run, values }
}

/** Whether runs that agree in all the `leaders` agree in this facet too. */
export function follows(
  entries: readonly Entry[],
  path: string,
  leaders: readonly string[],
): boolean {
  if (leaders.length === 0)
    return entries.every((entry) => valueOf(entry, path) === valueOf(entries[0]!, path))
  const seen = new Map<string, string>()
  return entries.every((entry) => {
    const key = leaders.map((leader) => valueOf(entry, leader)).join('\0')
    if (!seen.has(key)) seen.set(key, valueOf(entry, path))
    return seen.get(key) === valueOf(entry, path)
  })
}

/** Whether this is the facet of the workload's content, and says no more than its name, density and layers do. */
export function isContentExplained(
  entries: readonly Entry[],
  path: string,
  facets: readonly Facet[],
): boolean {
  if (path !== 'workloadContent') return false
  const shaping = facets.map((facet) => facet.path).filter(shapesWorkload)
  return follows(entries, path, ['workload', ...shaping])
}

/** The settings of zeros and layers in which these runs differ. */
function findShaping(entries: readonly Entry[]): string[] {
  const paths = new Set<string>()
  for (const { values } of entries) for (const path of values.keys()) paths.add(path)
  return [...paths].filter((path) => shapesWorkload(path) && !follows(entries, path, []))
}

/** A workload's content goes by its density and its layers. Contents that those do not tell apart are numbered. */
function nameContents(entries: readonly Entry[]): Pick<Facet, 'label' | 'names'> {
  const shaping = findShaping(entries)
  const describe = (entry: Entry): string => {
    const given = shaping.filter((path) => entry.values.has(path))
    const unset = shaping.map((path) => (path === 'isolate' ? 'all layers' : 'dense'))
    const words = given.map((path) => {
      const what = isDensity(path) ? path.slice('density.'.length) : labelOf(path).toLowerCase()
      return `${what} ${nameValue(path, valueOf(entry, path))}`
    })
    return (given.length > 0 ? words : [...new Set(unset)]).join(', ')
  }
  const firsts = uniqueBy(entries, (entry) => valueOf(entry, 'workloadContent'))
  const names = new Map<string, string>()
  let numbered = false
  for (const alike of groupBy(
    firsts,
    (each) => `${each.run.workload}\0${describe(each)}`,
  ).values()) {
    numbered ||= alike.length > 1
    alike.forEach((entry, index) => {
      const words = [describe(entry), alike.length > 1 && `version ${index + 1}`].filter(Boolean)
      names.set(valueOf(entry, 'workloadContent'), words.join(', ') || entry.run.workload)
    })
  }
  const isDensityAlone = shaping.length > 0 && !numbered && !shaping.includes('isolate')
  return { label: isDensityAlone ? 'Density' : labelOf('workloadContent'), names }
}

function nameValues(
  entries: readonly Entry[],
  path: string,
  values: readonly string[],
): Pick<Facet, 'label' | 'names'> {
  if (path === 'workloadContent') return nameContents(entries)
  const label = labelOf(path)
  if (path === 'experiment') {
    const all = entries.map(({ run: { experiment } }) => experiment)
    return {
      label,
      names: new Map(all.map(({ id, name }) => [referToExperiment(id), `${name} (${id})`])),
    }
  }
  const digests = values.filter((value) => /^#[\da-f]+$/.test(value) && path.includes('.'))
  const numbered = path === 'deviceContent' ? values : digests
  return { label, names: new Map(numbered.map((value, index) => [value, `version ${index + 1}`])) }
}

export function facetOf(entries: readonly Entry[], path: string): Facet {
  const values = [...new Set(entries.map((entry) => valueOf(entry, path)))]
  const isName = ['workload', 'scheme'].includes(path)
  const numeric = !isName && values.every((value) => Number.isFinite(toNumber(path, value)))
  if (numeric) values.sort((a, b) => toNumber(path, a) - toNumber(path, b))
  return { path, ...nameValues(entries, path, values), values, numeric }
}

/** Those that differ among these runs. A content is one only where the name does not tell it. */
export function facetsOf(entries: readonly Entry[]): Facet[] {
  const paths = new Set<string>(['workload', 'scheme'])
  for (const { run } of entries) for (const path in run.point) paths.add(path)
  for (const { values } of entries) for (const path of values.keys()) paths.add(path)
  if (follows(entries, 'deviceContent', ['dram.device'])) paths.delete('deviceContent')
  if (follows(entries, 'workloadContent', ['workload'])) paths.delete('workloadContent')
  // The first facets that tell runs apart make the cases, so these two kinds are the last resorts.
  const rank = (path: string): number => (path === 'experiment' ? 2 : +path.startsWith('scheme.'))
  return [...paths]
    .filter((path) => !follows(entries, path, []))
    .sort((a, b) => rank(a) - rank(b))
    .map((path) => facetOf(entries, path))
}

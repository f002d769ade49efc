import { type JobRequest, NETWORK_WEIGHT } from '../../shared/api/stored-jobs'
import { isRecord, validate } from '../../sim/base/schema'
import { SEARCH_SETTINGS } from '../../sim/methods/deepopt/hardware-search/settings'

/** A weight is text while it is being typed. */
export interface Chosen {
  readonly workload: string
  readonly weight: number | string
}

/** A search as it is typed. */
export interface SearchForm {
  readonly networks: readonly Chosen[]
  readonly settings: unknown
}

/** What is wrong with each faulty field, by the path of a setting, or by a network for its weight. */
export type FieldErrors = ReadonlyMap<string, string>

export const GRID_LABELS = {
  budgetMm2: 'Area, mm²',
  'array.least': 'Shortest side',
  'array.step': 'Step of a side',
  'array.aspect': 'Largest aspect',
}

export const SIZES_LABEL = 'Sizes of each SRAM, KiB'

export const MODEL_LABELS = {
  'area.peUm2': 'PE, µm²',
  'area.sramUm2PerByte': 'SRAM, µm² per byte',
  fcBatch: 'Batch of FC layers',
  'bits.input': 'Input bits',
  'bits.weight': 'Weight bits',
  'bits.partialSum': 'Sum bits',
  'dram.bitsPerCycle': 'DRAM, bits per cycle',
  'dram.blockBits': 'DRAM block, bits',
  worstWithin: 'Worst design: unused share',
}

const LABELS: Readonly<Record<string, string>> = {
  ...GRID_LABELS,
  sramKiB: SIZES_LABEL,
  ...MODEL_LABELS,
}

/** The path of any setting that has a label. */
const PATH = new RegExp(`\\b(${Object.keys(LABELS).join('|').replaceAll('.', '\\.')})\\b`, 'g')

/** The form that asks for this search or, without one, an empty form. */
export function fillForm(request: JobRequest | null | undefined): SearchForm {
  if (request?.kind !== 'hardware-search')
    return { networks: [], settings: validate(SEARCH_SETTINGS, {}) }
  const networks = request.networks.map(({ workload, weight }) => ({
    workload,
    weight: Number(weight),
  }))
  return { networks, settings: request.settings }
}

export function readSetting(settings: unknown, path: string): unknown {
  return path.split('.').reduce((node, key) => (isRecord(node) ? node[key] : undefined), settings)
}

/** An empty field has "found" nothing worth quoting. */
function shorten(message: string): string {
  return message.replace(/, but found (""|\[\])\.$/, '.')
}

export function checkForm({ networks, settings }: SearchForm): FieldErrors {
  const errors = new Map<string, string>()
  for (const { path, message } of SEARCH_SETTINGS.safeParse(settings).error?.issues ?? [])
    errors.set(path.filter((key) => typeof key === 'string').join('.'), shorten(message))
  for (const { workload, weight } of networks) {
    const message = NETWORK_WEIGHT.safeParse(weight).error?.issues[0]?.message
    if (message) errors.set(workload, shorten(message))
  }
  return errors
}

/** A search's message with the form's labels in place of the settings' paths. */
export function putInLabels(message: string): string {
  return message.replace(PATH, (path) => `"${LABELS[path]}"`)
}

/** Marks the fields that a search's refusal asks to change. */
export function markRefusal(message: string): FieldErrors {
  const paths = message.match(PATH) ?? (message.includes('mm²') ? ['budgetMm2'] : [])
  return new Map(paths.map((path) => [path, 'Refused: see below.']))
}

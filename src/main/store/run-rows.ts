// Reads the JSON columns of runs. A page may have 10,000, so it checks only their outline.
// The whole of a result is checked by `ResultStore`.

import type { Run } from '../../shared/records/records'
import { isRecord } from '../../sim/base/schema'
import type { RunSettings } from '../../sim/experiment/expand'

type ResultParts = Pick<Run, 'metrics' | 'layers' | 'notes' | 'search' | 'tuning'>

type ResultColumns = Record<keyof ResultParts, string>

export const NO_RESULT: ResultParts = {
  metrics: null,
  layers: [],
  notes: [],
  search: null,
  tuning: null,
}

export const DAMAGED_SETTINGS =
  'Its stored settings are damaged. "bankwise doctor" restores them from the experiment.'

/** The value, or `undefined` if the text is not JSON. */
export function parseJson(json: string): unknown {
  try {
    return JSON.parse(json)
  } catch {
    return undefined
  }
}

/** A finished run's result, or `undefined` if it is damaged or missing. */
export function parseResult(row: ResultColumns): ResultParts | undefined {
  const metrics = parseJson(row.metrics)
  const layers = parseJson(row.layers)
  const notes = parseJson(row.notes)
  const search = parseJson(row.search)
  const tuning = parseJson(row.tuning)
  const isWhole =
    isRecord(metrics) &&
    Array.isArray(layers) &&
    layers.every((layer) => isRecord(layer) && isRecord(layer.plan) && isRecord(layer.metrics)) &&
    Array.isArray(notes) &&
    [search, tuning].every((report) => report === null || isRecord(report))
  return isWhole
    ? ({ metrics, layers, notes, search, tuning } as unknown as ResultParts)
    : undefined
}

export function parsePoint(json: string): Run['point'] | undefined {
  const point = parseJson(json)
  return isRecord(point) ? point : undefined
}

export function parseSettings(json: string): RunSettings | undefined {
  const settings = parseJson(json)
  const isWhole =
    isRecord(settings) && [settings.accelerator, settings.dram, settings.scheme].every(isRecord)
  return isWhole ? (settings as unknown as RunSettings) : undefined
}

/** What stands for a run's damaged settings: a neighbour's hardware, and a scheme that can never be run. */
export function buildStandIn(neighbour: RunSettings): RunSettings {
  const part = { name: 'damaged' }
  return {
    ...neighbour,
    scheme: { planner: part, layout: part, mapping: part, doubleBuffer: false },
  }
}

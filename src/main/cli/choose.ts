import { type Comparison, groupComparisons } from '../../shared/compare/comparison'
import type { Run } from '../../shared/records/records'
import { InputError } from '../../sim/base/errors'
import { suggest } from '../../sim/base/registry'
import { shortLayerName } from '../../sim/workload/names'
import type { JsonFlag } from './print'

export interface ComparisonFlag extends JsonFlag {
  /** From 1. */
  readonly comparison?: number
}

export interface SchemeFlag extends ComparisonFlag {
  readonly scheme?: string
}

export function finishedIn(runs: readonly Run[], { comparison }: ComparisonFlag): Run[] {
  const all = groupComparisons(runs)
  const chosen: Comparison | undefined =
    comparison || all.length === 1 ? all[(comparison ?? 1) - 1] : undefined
  if (!chosen) {
    const choices = all.slice(0, 20).map(({ index, label }) => `${index + 1} (${label})`)
    throw new InputError(`Choose one with --comparison: ${choices.join(', ')}.`)
  }
  const finished = chosen.runs.filter(({ metrics }) => metrics)
  if (finished.length === 0) throw new InputError(`No run of ${chosen.label} has finished.`)
  return finished
}

export function findRun(runs: readonly Run[], name: string): Run {
  const run =
    runs.find(({ scheme }) => scheme === name) ??
    runs.find(({ scheme }) => scheme.toLowerCase() === name.trim().toLowerCase())
  if (run) return run
  const known = runs.map(({ scheme }) => scheme)
  throw new InputError(`No finished run has the scheme "${name}".${suggest(name, known)}`)
}

/** By its name, as `show --layers` or `inspect` gives it, or by its number from 1. */
export function layerIndex({ layers }: Run, layer: string): number {
  if (layers.length === 0)
    throw new InputError('A trace or a pattern has no layers, and so no plan.')
  const names = layers.map(({ name }) => name)
  const numbers = names.map((_, index) => String(index + 1))
  const found = [names, names.map(shortLayerName), numbers]
    .map((all) => all.indexOf(layer))
    .find((index) => index >= 0)
  if (found !== undefined) return found
  throw new InputError(`No layer is named "${layer}".${suggest(layer, names.map(shortLayerName))}`)
}

/** The finished runs of one comparison, or that of one of its schemes. */
export function chosenIn(runs: readonly Run[], flags: SchemeFlag): Run[] {
  const finished = finishedIn(runs, flags)
  return flags.scheme === undefined ? finished : [findRun(finished, flags.scheme)]
}

/** The only one of some runs, or the only one that was searched. */
export function onlyRun(runs: readonly Run[]): Run {
  const candidates = runs.length === 1 ? runs : runs.filter(({ search }) => search)
  if (candidates.length === 1) return candidates[0]!
  throw new InputError(`Choose one with --scheme: ${runs.map(({ scheme }) => scheme).join(', ')}.`)
}

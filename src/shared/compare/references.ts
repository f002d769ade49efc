// What views and figures store to mean a series, a case or a category. No name that a user can
// change is part of it. The labels of `findHardwareLabel` are, so a change to one needs a migration.

import { findHardwareLabel } from './labels'

/** The facets whose values need no name beside them, such as `DDR4` or `alexnet`. */
export const SELF_NAMING = ['workload', 'scheme', 'experiment', 'dram.device']

export function referToExperiment(id: string): string {
  return `experiment #${id}`
}

/** The text with each experiment that it refers to replaced by its copy, if it has one. */
export function withExperimentCopies(text: string, copies: ReadonlyMap<string, string>): string {
  return text.replace(/experiment #(\d+)/g, (_, id: string) =>
    referToExperiment(copies.get(id) ?? id),
  )
}

/** Splits "Input buffer (KiB)" into its name and its unit. */
export function splitLabel(label: string): { name: string; unit: string | undefined } {
  const [, name, unit] = /^(.*?)(?: \((\w+)\))?$/s.exec(label)!
  return { name: name!, unit }
}

/** Refers to a value of a facet: with what it is of, unless it is to be `bare`. */
export function referToValue(path: string, value: string, bare = false): string {
  if (SELF_NAMING.includes(path)) return value
  const { name, unit } = splitLabel(findHardwareLabel(path) ?? path)
  return [!bare && name, value, unit].filter(Boolean).join(' ')
}

// The names by which an experiment refers to accelerators and devices. A plain name, as `Mine`, means
// what the library has now. A reference, as `Mine@0a1b2c3d4e5f`, means one version by its content.

import type { FieldPath } from '../base/errors'
import { isRecord } from '../base/schema'
import { type ExperimentSpec, splitFieldPath } from './spec'

export const HARDWARE_KINDS = ['accelerators', 'devices'] as const
export type HardwareKind = (typeof HARDWARE_KINDS)[number]

/** What a message calls one of each kind. */
export const HARDWARE_WORDS = { accelerators: 'accelerator', devices: 'device' } as const

const HASH_DIGITS = 12
const VERSION = new RegExp(`@[\\da-f]{${HASH_DIGITS}}$`, 'i')
/** A reference is a name too, and so may have 200 characters. */
const LONGEST_NAME = 200 - HASH_DIGITS - 1

export function writeReference(name: string, hash: string): string {
  return `${name.slice(0, LONGEST_NAME)}@${hash.slice(0, HASH_DIGITS)}`
}

export function isReference(name: string): boolean {
  return VERSION.test(name)
}

export function withoutVersion(name: string): string {
  return name.replace(VERSION, '')
}

export function isSameName(a: string, b: string): boolean {
  return a.toLowerCase() === b.toLowerCase()
}

/** A place where an experiment names an accelerator or a device. */
export interface HardwareName {
  readonly kind: HardwareKind
  readonly name: string
  readonly path: FieldPath
}

type Rename = (found: HardwareName) => string

/** The kind that is named at these paths. `accelerator: Mine` is short for `accelerator.preset: Mine`. */
const KIND_AT = new Map<string, HardwareKind>([
  ['accelerator', 'accelerators'],
  ['accelerator.preset', 'accelerators'],
  ['dram', 'devices'],
  ['dram.device', 'devices'],
])

/** The value of the setting at `keys`, with any name in it replaced. `path` is where the file has it. */
function renameIn(
  value: unknown,
  keys: readonly string[],
  path: FieldPath,
  rename: Rename,
): unknown {
  const kind = KIND_AT.get(keys.join('.'))
  if (!kind) return value
  if (isRecord(value))
    return Object.fromEntries(
      Object.entries(value).map(([key, inner]) => [
        key,
        renameIn(inner, [...keys, key], [...path, key], rename),
      ]),
    )
  if (typeof value !== 'string' && typeof value !== 'number') return value
  const name = String(value).trim()
  const renamed = rename({ kind, name, path })
  return renamed === name ? value : renamed
}

/** The experiment with each name of an accelerator or a device replaced, those of its sweep too. */
export function withHardwareNames(spec: ExperimentSpec, rename: Rename): ExperimentSpec {
  const renameSection = (key: 'accelerator' | 'dram'): Record<string, unknown> =>
    renameIn(spec[key], [key], [key], rename) as Record<string, unknown>
  const accelerator = renameSection('accelerator')
  const dram = renameSection('dram')
  const sweep = Object.entries(spec.sweep).map(([path, values]): [string, unknown[]] => [
    path,
    values.map((value, index) =>
      renameIn(value, splitFieldPath(path), ['sweep', path, index], rename),
    ),
  ])
  return { ...spec, accelerator, dram, sweep: Object.fromEntries(sweep) }
}

/** The accelerators and devices that an experiment names, each at its first place. */
export function listHardwareNames(spec: ExperimentSpec): HardwareName[] {
  const names = new Map<string, HardwareName>()
  withHardwareNames(spec, (found) => {
    const key = `${found.kind} ${found.name.toLowerCase()}`
    if (!names.has(key)) names.set(key, found)
    return found.name
  })
  return [...names.values()]
}

/**
 * Returns a function that takes the versions out of a point of the experiment's sweep, so that its runs
 * are labelled as when they first ran. A version stays where the experiment has two things of one name.
 */
export function createPointLabeller(
  spec: ExperimentSpec,
): (point: Readonly<Record<string, unknown>>) => Record<string, unknown> {
  const swept = listHardwareNames({ ...spec, accelerator: {}, dram: {} })
  const shorten: Rename = ({ kind, name }) => {
    if (!isReference(name)) return name
    const plain = withoutVersion(name)
    const namesakes = swept.filter(
      (other) => other.kind === kind && isSameName(withoutVersion(other.name), plain),
    )
    return namesakes.length > 1 ? name : plain
  }
  return (point) =>
    Object.fromEntries(
      Object.entries(point).map(([path, value]) => [
        path,
        renameIn(value, splitFieldPath(path), [], shorten),
      ]),
    )
}

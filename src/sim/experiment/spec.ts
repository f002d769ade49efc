import { z } from 'zod'
import {
  choice,
  expecting,
  fields,
  isRecord,
  listOf,
  named,
  replaced,
  text,
  validate,
} from '../base/schema'
import { LAYER_KINDS } from '../workload/network'
import { DENSITY_SETTINGS, MASKED_TENSORS } from '../workload/sparsity/settings'
import { SCHEME_SPEC, SEARCH_FIELDS, TUNED } from './schemes'
import { sweptValues } from './sweep-values'

export const MAX_RUNS = 10_000
const MAX_SWEPT = 64
const MAX_PATH_LENGTH = 4096

/**
 * A group of fields that is validated later, once it has been merged with a preset's or a file's.
 */
function fieldsOver(key: string): z.ZodType<Record<string, unknown>> {
  return named(key, z.record(z.string(), z.unknown(), expecting('a name, a file, or fields')))
}

const EXPERIMENT = fields({
  name: text().optional(),
  workloads: listOf(text(MAX_PATH_LENGTH), MAX_RUNS),
  accelerator: fieldsOver('preset').default({}),
  dram: fieldsOver('device').default({}),
  cpu: z.record(z.string(), z.unknown(), expecting('fields')).optional(),
  density: DENSITY_SETTINGS.optional(),
  /** Runs only the layers of these kinds, each laid out alone. */
  isolate: listOf(choice(LAYER_KINDS), LAYER_KINDS.length).optional(),
  schemes: listOf(SCHEME_SPEC, MAX_RUNS),
  tuned: TUNED,
  ...SEARCH_FIELDS,
  // The number of paths is checked first, so that too many are refused before any range is
  // expanded.
  sweep: z
    .unknown()
    .refine(
      (paths) => !isRecord(paths) || Object.keys(paths).length <= MAX_SWEPT,
      `A sweep may have ${MAX_SWEPT} paths.`,
    )
    .pipe(
      z.record(
        z.string(),
        sweptValues(MAX_RUNS),
        expecting('a list or a range of values for each path'),
      ),
    )
    .default({}),
  /** Groups of swept paths whose values change together, instead of forming a grid. */
  paired: z
    .preprocess(
      (value) => (Array.isArray(value) && !value.some(Array.isArray) ? [value] : value),
      listOf(listOf(text(MAX_PATH_LENGTH), MAX_SWEPT), MAX_SWEPT),
    )
    .optional(),
})

/** An experiment as its file gives it, with each shorthand written out. */
export type ExperimentSpec = z.infer<typeof EXPERIMENT>

export function parseSpec(value: unknown): ExperimentSpec {
  // YAML reads a key with nothing after it as null.
  const given = isRecord(value)
    ? Object.fromEntries(Object.entries(value).filter(([, field]) => field !== null))
    : value
  return validate(EXPERIMENT, given)
}

/** The experiment with a path taken out of its sweep and its pairings. */
export function withoutSwept(spec: ExperimentSpec, path: string): ExperimentSpec {
  const { [path]: values, ...sweep } = spec.sweep
  const paired = spec.paired
    ?.map((paths) => paths.filter((swept) => swept !== path))
    .filter(({ length }) => length > 0)
  return { ...spec, sweep, paired: paired?.length ? paired : undefined }
}

/** The experiment tuned, at every point of its sweep. What a scheme sets itself stays. */
export function withAllTuned(spec: ExperimentSpec): ExperimentSpec {
  return { ...withoutSwept(spec, 'tuned'), tuned: true }
}

/** The keys of a path such as `accelerator.buffers.inputKiB`. */
export function splitFieldPath(path: string): string[] {
  const keys = path.split('.').map((key) => key.trim())
  // The keys of a sweep are paths themselves, and a layer's name may hold dots.
  if (keys[0] === 'sweep' && keys.length > 1) return ['sweep', keys.slice(1).join('.')]
  if (keys[0] !== 'density' || keys[1] !== 'layers' || keys.length < 4) return keys
  const end = MASKED_TENSORS.some((tensor) => tensor === keys.at(-1)) ? -1 : keys.length
  return [...keys.slice(0, 2), keys.slice(2, end).join('.'), ...keys.slice(end)]
}

/** The experiment with the field at a path replaced. */
export function withField(spec: ExperimentSpec, path: string, value: unknown): ExperimentSpec {
  return parseSpec(replaced(spec, splitFieldPath(path), value))
}

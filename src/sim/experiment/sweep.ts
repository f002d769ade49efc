import { FieldError } from '../base/errors'
import { product } from '../base/math'
import { suggest } from '../base/registry'
import { type ExperimentSpec, withField } from './spec'

/** The value of each swept path. */
export type SweepPoint = Readonly<Record<string, unknown>>

const SWEPT = /^(accelerator|dram|cpu|density|isolate|tuned|objective|effort|schemes\.\d+)(\.|$)/

/** The paths of each axis of the grid. Those that are paired share one. */
function listSweepAxes({ sweep, paired = [] }: ExperimentSpec): string[][] {
  const paths = Object.keys(sweep)
  const stray = paths.find((path) => !SWEPT.test(path))
  if (stray !== undefined) {
    throw new FieldError(
      ['sweep', stray],
      'A sweep changes accelerator, dram, cpu, density, isolate, tuned, objective, effort or schemes.N, or a field of one. List more workloads and schemes under their own names.',
    )
  }
  paired.flat().forEach((path, index, all) => {
    if (!paths.includes(path))
      throw new FieldError(['paired'], `"${path}" is not swept.${suggest(path, paths)}`)
    if (all.indexOf(path) < index) throw new FieldError(['paired'], `"${path}" is paired twice.`)
  })
  for (const [first, ...others] of paired) {
    const odd = others.find((path) => sweep[path]!.length !== sweep[first!]!.length)
    if (odd)
      throw new FieldError(
        ['sweep', odd],
        `It has ${sweep[odd]!.length} values, and is paired with the ${sweep[first!]!.length} of ${first}.`,
      )
  }
  return [...new Set(paths.map((path) => paired.find((group) => group.includes(path)) ?? [path]))]
}

export function countPoints(spec: ExperimentSpec): number {
  return product(listSweepAxes(spec).map(([path]) => spec.sweep[path!]!.length))
}

/** Each point of the grid, with the experiment as it is there. */
export function expandSweep(
  spec: ExperimentSpec,
): { point: SweepPoint; variant: ExperimentSpec }[] {
  let grid: ReturnType<typeof expandSweep> = [
    { point: {}, variant: { ...spec, sweep: {}, paired: undefined } },
  ]
  for (const paths of listSweepAxes(spec)) {
    const stops = spec.sweep[paths[0]!]!.map((_, index) =>
      paths.map((path) => [path, spec.sweep[path]![index]] as const),
    )
    grid = grid.flatMap(({ point, variant }) =>
      stops.map((values) => ({
        point: { ...point, ...Object.fromEntries(values) },
        variant: values.reduce(
          (current, [path, value]) =>
            blamingSweep({ [path]: value }, () => withField(current, path, value)),
          variant,
        ),
      })),
    )
  }
  return grid
}

/** Reports a fault in a swept field at the sweep, which is where the user wrote it. */
export function blamingSweep<T>(point: SweepPoint, resolve: () => T): T {
  try {
    return resolve()
  } catch (error) {
    if (!(error instanceof FieldError)) throw error
    const swept = Object.keys(point).find((path) => error.concerns(path))
    throw swept ? new FieldError(['sweep', swept], error.problem) : error
  }
}

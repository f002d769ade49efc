import { stringify } from 'csv-stringify/sync'
import { InputError } from '../../sim/base/errors'
import { grouped, sum } from '../../sim/base/math'
import {
  compile,
  GENERATORS,
  nameOperation,
  countSliceElements,
} from '../../sim/methods/autoopt/hardware/compiler'
import { DIRECTIONS } from '../../sim/methods/autoopt/hardware/generator'
import { countSteps } from '../../sim/plan/counter'
import type { CompiledLayer } from '../../sim/methods/autoopt/programs'

const MOST_STEPS = 250_000

const HEADER = [
  'layer',
  'step',
  'firstColumn',
  'firstGroup',
  'firstFilter',
  'sliceLength',
  'start',
  ...DIRECTIONS.flatMap((direction) => [`${direction}Count`, `${direction}Increment`]),
  'generator',
  'operation',
  'name',
]

/** A row for each program. All have the same eight levels, and the numbers come before any text. */
export function programsToCsv(layers: readonly CompiledLayer[]): Blob {
  const steps = sum(layers.map(({ bound: { nest, plan } }) => countSteps(nest, plan.tile)))
  if (steps > MOST_STEPS)
    throw new InputError(
      `The run has ${grouped(steps)} steps; a table takes ${grouped(MOST_STEPS)}. Choose one layer.`,
    )
  const rows = layers.flatMap((layer) =>
    [...layer.steps()].flatMap(({ job, columns, groups, filters }, step) => {
      const programs = compile(job)
      return (['input', 'weight', 'addend', 'output'] as const).flatMap((tensor) => {
        const program = programs[tensor]
        if (!program) return []
        const kernels = job.groups * job.channels * job.vertical.kernel * job.horizontal.kernel
        const levels = DIRECTIONS.flatMap((direction) => {
          const { count = 1, increment = 0 } =
            program.levels.find((level) => level.direction === direction) ?? {}
          return [count, increment]
        })
        const length = tensor === 'weight' ? kernels : countSliceElements(job[tensor]!.slices)
        const place = [layer.index + 1, step + 1, columns.start, groups.start, filters.start]
        return [
          [
            ...place,
            length,
            program.start,
            ...levels,
            GENERATORS[tensor],
            nameOperation(job),
            layer.bound.layer.name,
          ],
        ]
      })
    }),
  )
  return new Blob([stringify([HEADER, ...rows], { escape_formulas: true })], { type: 'text/csv' })
}

import { atField, FieldError, InputError } from '../base/errors'
import { grouped, product } from '../base/math'
import { type Accelerator, resolveAccelerator } from '../chip/accelerator'
import { DEVICES } from '../dram/device'
import { fieldWidths } from '../dram/system'
import type { Network } from '../workload/network'
import { resolveScheme, type SchemeSettings } from './schemes'
import { type ExperimentSpec, MAX_RUNS, withField } from './spec'
import { stagesOf } from './stages'

/** All that a run's result depends on, besides its workload. */
export interface RunSettings {
  readonly accelerator: Accelerator
  /** `ranks` is absent until it is known how many the comparison needs. */
  readonly dram: ExperimentSpec['dram']
  readonly scheme: SchemeSettings
}

/** The value of each swept path. */
export type SweepPoint = Readonly<Record<string, unknown>>

export interface RunSpec {
  readonly network: Network
  /** The workload's name, made unique within the experiment. */
  readonly workload: string
  readonly scheme: string
  readonly point: SweepPoint
  readonly settings: RunSettings
  /** Runs with the same number differ in their scheme alone. */
  readonly comparison: number
}

/** Workloads x swept settings x schemes, with every name resolved and every field checked. */
export function expandRuns(
  spec: ExperimentSpec,
  findNetwork: (workload: string) => Network,
): RunSpec[] {
  const points = product(Object.values(spec.sweep).map((values) => values.length))
  const count = spec.workloads.length * points * spec.schemes.length
  if (count > MAX_RUNS) {
    throw new InputError(
      `The experiment has ${grouped(count)} runs; the limit is ${grouped(MAX_RUNS)}.`,
    )
  }
  const networks = spec.workloads.map((workload, index) =>
    atField(['workloads', index], () => findNetwork(workload)),
  )
  const variants = sweepOf(spec).map(({ point, variant }) => ({
    point,
    schemes: blamingSweep(point, () => settingsOf(variant)),
  }))
  return networks.flatMap((network, index) => {
    const namesakes = networks.slice(0, index).filter(({ name }) => name === network.name).length
    const workload = namesakes > 0 ? `${network.name} (${namesakes + 1})` : network.name
    return variants.flatMap(({ point, schemes }, variant) =>
      schemes.map((scheme) => ({
        network,
        workload,
        point,
        ...scheme,
        comparison: index * points + variant,
      })),
    )
  })
}

function sweepOf(spec: ExperimentSpec): { point: SweepPoint; variant: ExperimentSpec }[] {
  let grid = [{ point: {}, variant: spec }]
  for (const [path, values] of Object.entries(spec.sweep)) {
    if (!/^(accelerator|dram|schemes\.\d+)(\.|$)/.test(path)) {
      throw new FieldError(
        ['sweep', path],
        'A sweep changes fields of accelerator, dram or schemes.N.',
      )
    }
    grid = grid.flatMap(({ point, variant }) =>
      values.map((value) => ({
        point: { ...point, [path]: value },
        variant: blamingSweep({ [path]: value }, () => withField(variant, path, value)),
      })),
    )
  }
  return grid
}

/** Reports a fault in a swept field at the sweep, which is where the user wrote it. */
function blamingSweep<T>(point: SweepPoint, resolve: () => T): T {
  try {
    return resolve()
  } catch (error) {
    if (!(error instanceof FieldError)) throw error
    const swept = Object.keys(point).find((path) => error.concerns(path))
    throw swept ? new FieldError(['sweep', swept], error.problem) : error
  }
}

function settingsOf(spec: ExperimentSpec): Pick<RunSpec, 'scheme' | 'settings'>[] {
  const accelerator = atField(['accelerator'], () =>
    resolveAccelerator({ preset: 'default', ...spec.accelerator }),
  )
  const device = atField(['dram', 'device'], () => DEVICES.get(spec.dram.device))
  const dram = { ...spec.dram, device: device.name }
  const names = new Set<string>()
  return spec.schemes.map((given, index) =>
    atField(['schemes', index], () => {
      const { name, settings } = resolveScheme(given)
      if (names.has(name)) throw new InputError(`Two schemes are named "${name}". Rename one.`)
      names.add(name)
      atField(['mapping'], () =>
        stagesOf(settings).mapping(fieldWidths({ ...dram, device, ranks: 1 })),
      )
      return { scheme: name, settings: { accelerator, dram, scheme: settings } }
    }),
  )
}

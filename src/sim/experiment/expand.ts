import { atField, InputError } from '../base/errors'
import { grouped } from '../base/math'
import { validate } from '../base/schema'
import { type Accelerator, ACCELERATORS, resolveAccelerator } from '../chip/accelerator'
import { CPU_SETTINGS, type CpuSettings } from '../chip/core'
import type { Device } from '../dram/standards/device'
import { DRAM_SETTINGS, type DramSettings, buildDramSystem } from '../dram/system'
import { isolated } from '../workload/isolate'
import { type MaskFinder, requireLayers, withDensity } from '../workload/sparsity/apply'
import { hasInstructions, type Workload } from '../workload/workload'
import { createPointLabeller, withoutVersion } from './hardware-names'
import { withObjective } from './objective'
import { resolveScheme, type SchemeSettings } from './schemes'
import { type ExperimentSpec, MAX_RUNS } from './spec'
import { buildDramLink, checkMapping, createStages } from './stages'
import { blamingSweep, countPoints, expandSweep, type SweepPoint } from './sweep'

/** All that a run's result depends on, besides its workload. */
export interface RunSettings {
  readonly accelerator: Accelerator
  /** `ranks` is absent until it is known how many the comparison needs. */
  readonly dram: DramSettings
  readonly scheme: SchemeSettings
  /** Only for traces with instruction counts. */
  readonly cpu?: CpuSettings | undefined
}

export function withRanks(settings: RunSettings, ranks: number): RunSettings {
  return { ...settings, dram: { ...settings.dram, ranks } }
}

export type { SweepPoint }

export interface RunSpec {
  readonly source: Workload
  /** The workload's name, made unique within the experiment. */
  readonly workload: string
  readonly scheme: string
  readonly point: SweepPoint
  readonly settings: RunSettings
  /** Runs with the same number differ in their scheme alone. */
  readonly comparison: number
}

/**
 * Workloads x swept settings x schemes, with every name resolved and every field checked. Among
 * `presets` and `ownDevices`, a version goes by its reference, as in `Mine@0a1b2c3d4e5f`.
 */
export function expandRuns(
  spec: ExperimentSpec,
  findWorkload: (name: string) => Workload,
  findMask?: MaskFinder,
  presets = ACCELERATORS,
  ownDevices: readonly Device[] = [],
): RunSpec[] {
  const points = countPoints(spec)
  const count = spec.workloads.length * points * spec.schemes.length
  if (count > MAX_RUNS) {
    throw new InputError(
      `The experiment has ${grouped(count)} runs; the limit is ${grouped(MAX_RUNS)}.`,
    )
  }
  const sources = spec.workloads.map((workload, index) =>
    atField(['workloads', index], () => findWorkload(workload)),
  )
  const labelPoint = createPointLabeller(spec)
  const variants = expandSweep(spec).map(({ point, variant }) => ({
    point: labelPoint(point),
    variant,
    schemes: blamingSweep(point, () => resolveSettings(variant, presets, ownDevices)),
  }))
  const networks = sources.filter((source) => source.kind === 'network')
  for (const { point, variant } of variants) {
    const { density } = variant
    if (density && networks.length > 0)
      blamingSweep(point, () => atField(['density'], () => requireLayers(networks, density)))
  }
  return sources.flatMap((given, index) => {
    const namesakes = sources.slice(0, index).filter(({ name }) => name === given.name).length
    const workload = namesakes > 0 ? `${given.name} (${namesakes + 1})` : given.name
    // Points of one density share their workload, which may hold large masks.
    const shaped = new Map<string, Workload>()
    return variants.flatMap(({ point, variant, schemes }, number) => {
      const key = JSON.stringify([variant.density, variant.isolate])
      const source =
        shaped.get(key) ??
        blamingSweep(point, () => withDensityAndIsolation(given, variant, findMask))
      shaped.set(key, source)
      return schemes.map(({ scheme, settings: { cpu, ...settings } }) => ({
        source,
        workload,
        point,
        scheme,
        settings: withObjective(
          source.kind === 'network',
          hasInstructions(source) ? { ...settings, cpu } : withChosenBatch(source, settings),
        ),
        comparison: index * points + number,
      }))
    })
  })
}

/** The settings with the batch that the planner chooses, if it was asked to search one. */
function withChosenBatch(workload: Workload, settings: RunSettings): RunSettings {
  const { accelerator, dram, scheme } = settings
  if (workload.kind !== 'network') return settings
  const { planner, buffering } = createStages(scheme)
  const batch = planner.chooseBatch?.({
    network: workload,
    accelerator,
    link: buildDramLink(accelerator, dram),
    buffering,
    across: scheme,
  })
  return batch === undefined ? settings : { ...settings, accelerator: { ...accelerator, batch } }
}

/** A network with the experiment's zeros and its choice of layers. */
function withDensityAndIsolation(
  workload: Workload,
  { density, isolate }: ExperimentSpec,
  findMask?: MaskFinder,
): Workload {
  if (workload.kind !== 'network') return workload
  const sparse = density
    ? atField(['density'], () => withDensity(workload, density, findMask))
    : workload
  return isolate ? atField(['isolate'], () => isolated(sparse, isolate)) : sparse
}

/** A run has a version under the name that it had, so it is the same run as when that was the library's. */
function withPlainName<T extends { readonly name: string }>(item: T): T {
  return { ...item, name: withoutVersion(item.name) }
}

function resolveSettings(
  spec: ExperimentSpec,
  presets: typeof ACCELERATORS,
  ownDevices: readonly Device[],
): Pick<RunSpec, 'scheme' | 'settings'>[] {
  const resolved = atField(['accelerator'], () =>
    resolveAccelerator({ preset: 'default', ...spec.accelerator }, presets),
  )
  const accelerator = withPlainName(resolved)
  const named = atField(['dram'], () => validate(DRAM_SETTINGS, spec.dram))
  const own = ownDevices.find(
    ({ name }) =>
      typeof named.device === 'string' && name.toLowerCase() === named.device.toLowerCase(),
  )
  const given = { ...named, device: own ? withPlainName(own) : named.device }
  const system = atField(['dram'], () => buildDramSystem(given))
  // A bundled device is stored as its name, spelt as in the registry.
  const device = typeof given.device === 'string' ? system.device.name : system.device
  const dram = { ...given, device, busBits: system.busBits }
  const cpu = atField(['cpu'], () => validate(CPU_SETTINGS, spec.cpu ?? {}))
  const names = new Set<string>()
  return spec.schemes.map((scheme, index) =>
    atField(['schemes', index], () => {
      const { name, settings } = resolveScheme(scheme, spec)
      if (names.has(name)) throw new InputError(`Two schemes are named "${name}". Rename one.`)
      names.add(name)
      atField(['mapping'], () => checkMapping(settings, system))
      return { scheme: name, settings: { accelerator, dram, cpu, scheme: settings } }
    }),
  )
}

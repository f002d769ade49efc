// Up to schema 8 and project format 3, an experiment has only the names of its accelerators and
// devices. Its runs have their settings in full, and so tell what those names stood for.

import { InputError } from '../../sim/base/errors'
import { isRecord, replaced } from '../../sim/base/schema'
import { ACCELERATORS, type Preset } from '../../sim/chip/accelerator'
import type { RunSettings, SweepPoint } from '../../sim/experiment/expand'
import { isSameName, listHardwareNames } from '../../sim/experiment/hardware-names'
import { type ExperimentSpec, withField } from '../../sim/experiment/spec'
import { hashValue } from './hash'
import type { VersionStore } from './versions'

/** Values by their dotted paths. A list is one value. */
type Leaves = Map<string, unknown>

/** A run's accelerator, and the paths at which the experiment or its planner replaced the preset's value. */
interface Sample {
  readonly leaves: Leaves
  readonly changed: ReadonlySet<string>
}

function listLeaves(value: unknown, path: readonly string[] = []): Leaves {
  if (!isRecord(value)) return new Map(value === undefined ? [] : [[path.join('.'), value]])
  return new Map(
    Object.entries(value).flatMap(([key, inner]) => [...listLeaves(inner, [...path, key])]),
  )
}

/** The preset that the samples were made from. That is the library's, if no sample contradicts it. */
function rebuildPreset(name: string, samples: readonly Sample[], inLibrary?: Preset): Preset {
  const known = listLeaves({ ...inLibrary, description: undefined })
  const paths = new Set([...known.keys(), ...samples.flatMap(({ leaves }) => [...leaves.keys()])])
  let agrees = true
  let preset: unknown = { energy: {}, description: 'As the runs of an experiment had it.' }
  for (const path of paths) {
    const witness = samples.find(({ changed }) => !changed.has(path))
    // A field that every run replaces is lost. Any value repeats those runs, so the first run's is taken.
    const guess = path === 'name' ? name : samples[0]!.leaves.get(path)
    const value = witness ? witness.leaves.get(path) : guess
    if (witness) agrees &&= hashValue([value]) === hashValue([known.get(path)])
    if (value !== undefined) preset = replaced(preset, path.split('.'), value)
  }
  return inLibrary && agrees ? inLibrary : (preset as Preset)
}

/** Pins the accelerators and devices of one such experiment, as it is given the runs one by one. */
export class HardwareRecovery {
  /** By the preset's name in lower case, one sample for each set of replaced fields. */
  private readonly samples = new Map<string, Map<string, Sample>>()
  private readonly deviceNames = new Set<string>()
  private readonly namesAnything: boolean

  /** `presets` are the user's own accelerators, as the library or the project's file has them. */
  constructor(
    private readonly versions: VersionStore,
    private readonly experimentId: string,
    private readonly spec: ExperimentSpec,
    private readonly presets: readonly Preset[],
  ) {
    this.namesAnything = listHardwareNames(spec).length > 0
  }

  addRun(point: SweepPoint, settings: RunSettings): void {
    const variant = this.namesAnything && this.findVariant(point)
    if (!variant) return
    for (const { kind, name } of listHardwareNames(variant)) {
      if (kind === 'accelerators') this.addAccelerator(name, variant, settings)
      else this.addDevice(name, settings)
    }
  }

  /** The experiment's hardware at a point of its sweep. A point that does not fit it tells nothing. */
  private findVariant(point: SweepPoint): ExperimentSpec | undefined {
    try {
      return Object.entries(point)
        .filter(([path]) => /^(accelerator|dram)\b/.test(path))
        .reduce<ExperimentSpec>((variant, [path, value]) => withField(variant, path, value), {
          ...this.spec,
          sweep: {},
          paired: undefined,
        })
    } catch (error) {
      if (error instanceof InputError) return undefined
      throw error
    }
  }

  private addAccelerator(name: string, variant: ExperimentSpec, settings: RunSettings): void {
    const inLibrary = this.presets.find((preset) => isSameName(preset.name, name))
    if (!inLibrary && ACCELERATORS.find(name)) return
    const changed = new Set(listLeaves(variant.accelerator).keys())
    // This option of a planner is the only one that searched for a batch in those formats.
    if (settings.scheme.planner.batchUpTo !== undefined) changed.add('batch')
    const samples = this.samples.get(name.toLowerCase()) ?? new Map<string, Sample>()
    const key = [...changed].sort().join()
    if (samples.has(key)) return
    samples.set(key, { leaves: listLeaves(settings.accelerator), changed })
    this.samples.set(name.toLowerCase(), samples)
    this.versions.keep(
      this.experimentId,
      'accelerators',
      name,
      rebuildPreset(name, [...samples.values()], inLibrary),
    )
  }

  /** A run has a bundled device as its name, and any other in full. */
  private addDevice(name: string, { dram: { device } }: RunSettings): void {
    if (typeof device === 'string' || this.deviceNames.has(name)) return
    this.deviceNames.add(name)
    this.versions.keep(this.experimentId, 'devices', name, device)
  }
}

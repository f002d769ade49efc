import { InputError } from '../base/errors'
import type { Part } from '../base/part'
import type { Accelerator } from '../chip/accelerator'
import type { DramLink } from '../chip/link'
import {
  buildDramSystem,
  burstBytes,
  type DramSettings,
  type DramSystem,
  fieldWidths,
  peakBandwidthGBps,
} from '../dram/system'
import { findMapping, LAYOUTS, PLANNERS } from '../methods'
import type { Layout } from '../layout/layout'
import type { Mapping } from '../mapping/mapping'
import type { Buffering } from '../plan/plan'
import type { Planner } from '../plan/planning/planner'
import { BEST, DEFAULT_PARTS, type PartSettings, type SchemeSettings, SCHEMES } from './schemes'

export interface Stages {
  readonly planner: Planner
  readonly buffering: Buffering
  readonly layout: Layout
  readonly mapping: Mapping
}

/**
 * Creates a scheme's planner, layout and mapping. A layout or mapping that is yet to be searched is
 * the default one.
 */
export function createStages(scheme: SchemeSettings): Stages {
  const create = <Stage>(
    { name, module, ...options }: PartSettings,
    find: (name: string) => Part<Stage>,
  ): Stage => {
    if (module !== undefined && !SCHEMES.find(name))
      throw new InputError(`It needs the plugin ${name}. See "bankwise plugin add".`)
    const part = find(name)
    if (module !== part.module)
      throw new InputError(
        `The plugin ${name} has changed since this experiment was made. Run the experiment's file again.`,
      )
    return part.create(options)
  }
  return {
    planner: create(scheme.planner, (name) => PLANNERS.get(name)),
    buffering: scheme.doubleBuffer ? 'double' : 'single',
    layout: create(scheme.layout, (name) =>
      LAYOUTS.get(name === BEST ? DEFAULT_PARTS.layout : name),
    ),
    mapping: create(scheme.mapping, (name) =>
      findMapping(name === BEST ? DEFAULT_PARTS.mapping : name),
    ),
  }
}

/** Refuses parts that do not suit this DRAM. A plugin that runs in workers is left to its runs. */
export function checkMapping(scheme: SchemeSettings, system: DramSystem): void {
  const { mapping } = createStages(scheme)
  if (scheme.mapping.module === undefined) mapping.matrix(fieldWidths(system))
}

/** The DRAM's peak bandwidth and burst size, as a planner sees them. */
export function buildDramLink({ clockMHz }: Accelerator, dram: DramSettings): DramLink {
  const system = buildDramSystem(dram)
  return {
    bitsPerCycle: (8000 * peakBandwidthGBps(system)) / clockMHz,
    blockBits: 8 * burstBytes(system),
  }
}

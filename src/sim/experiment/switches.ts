import type { Objective } from '../plan/planners/best/goal'
import type { MetricName } from './metrics'
import { type SchemeSettings, type Switch, SWITCHES } from './schemes'

export type Switches = Readonly<Record<Switch, boolean>>

export const SWITCH_NAMES: Readonly<Record<Switch, string>> = {
  fusion: 'fusion',
  residency: 'residency',
  doubleBuffer: 'double buffers',
}

/** What a tuned run tried on the engine, and what it kept. */
export interface TuningReport {
  readonly objective: Objective
  /** The metric that the values here are of. */
  readonly metric: MetricName
  readonly chosen: Switches
  /** The scheme's own setting comes first. One that cannot run has its reason in place of a value. */
  readonly tried: readonly {
    readonly switches: Switches
    readonly value: number | null
    readonly refusal?: string
  }[]
}

/** The switches as a scheme has them, with its planner's defaults for those that it leaves out. */
export function readSwitches({ planner, ...scheme }: SchemeSettings): Switches {
  const fuses = planner.name === 'autoopt' || planner.name === 'best'
  return {
    fusion: scheme.fusion ?? fuses,
    residency: scheme.residency ?? (fuses && planner.search !== 'baseline'),
    doubleBuffer: scheme.doubleBuffer,
  }
}

/** The scheme with its switches set, and nothing left to tune. */
export function withSwitches(
  { tuned, ...scheme }: SchemeSettings,
  switches: Switches,
): SchemeSettings {
  return { ...scheme, ...switches }
}

/** Such as "fusion on, residency on, double buffers off". */
export function describeSwitches(switches: Switches): string {
  return SWITCHES.map((name) => `${SWITCH_NAMES[name]} ${switches[name] ? 'on' : 'off'}`).join(', ')
}

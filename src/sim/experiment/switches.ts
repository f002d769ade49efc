import { readPlannerTraits, type SchemeSettings, type Switch, SWITCHES } from './schemes'

export type Switches = Readonly<Record<Switch, boolean>>

export const SWITCH_NAMES: Readonly<Record<Switch, string>> = {
  fusion: 'fusion',
  residency: 'residency',
  doubleBuffer: 'double buffers',
}

/** The switches as a scheme has them, with its planner's defaults for those that it leaves out. */
export function readSwitches(scheme: SchemeSettings): Switches {
  const { defaults } = readPlannerTraits(scheme)
  return {
    fusion: scheme.fusion ?? defaults.fusion,
    residency: scheme.residency ?? defaults.residency,
    doubleBuffer: scheme.doubleBuffer,
  }
}

/** Whether the planner decides layer by layer: on fusion or residency that is allowed, or on buffers that need not be double. */
export function isLeftToPlanner(scheme: SchemeSettings, name: Switch): boolean {
  const isOn = readSwitches(scheme)[name]
  const isOpen = name === 'doubleBuffer' ? !isOn : isOn
  return isOpen && readPlannerTraits(scheme).chooses.includes(name)
}

/** The scheme with its switches set, and nothing left to tune. */
export function withSwitches(
  { tuned, ...scheme }: SchemeSettings,
  switches: Switches,
): SchemeSettings {
  return { ...scheme, ...switches }
}

/** Such as "fusion on, residency on, double buffers off": the scheme's own, or these in their place. */
export function describeSwitches(scheme: SchemeSettings, switches = readSwitches(scheme)): string {
  const describe = (name: Switch): string => {
    if (isLeftToPlanner({ ...scheme, ...switches }, name)) return 'as the planner chooses'
    return switches[name] ? 'on' : 'off'
  }
  return SWITCHES.map((name) => `${SWITCH_NAMES[name]} ${describe(name)}`).join(', ')
}

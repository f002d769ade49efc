import type { Accelerator } from '../../sim/chip/accelerator'
import type { CpuSettings } from '../../sim/chip/core'
import type { DramSettings } from '../../sim/dram/system'
import type { Effort, Objective } from '../../sim/methods/best/goal'
import type { LayerKind } from '../../sim/workload/network'

type OneOrMore<T> = T | readonly T[]
type Changes<T> = {
  readonly [Key in keyof T]?: T[Key] extends readonly unknown[]
    ? T[Key]
    : T[Key] extends object
      ? Changes<T[Key]>
      : T[Key]
}

/** A planner, layout or mapping by its name, or with its options. */
export type PartChoice = string | Readonly<Record<string, unknown>>

export interface Scheme {
  readonly name: string
  readonly preset?: string
  readonly planner?: PartChoice
  readonly layout?: PartChoice
  readonly mapping?: PartChoice
  readonly doubleBuffer?: boolean
  readonly fusion?: boolean
  readonly residency?: boolean
  readonly tuned?: boolean
  readonly objective?: Objective
  readonly effort?: Effort
}

export type Range = { readonly from: number; readonly to: number } & (
  { readonly step: number } | { readonly factor: number }
)

/** What an experiment's file says. */
export interface Experiment extends Pick<Scheme, 'tuned' | 'objective' | 'effort'> {
  readonly name?: string
  readonly workloads: OneOrMore<string>
  readonly schemes: OneOrMore<string | Scheme>
  readonly accelerator?: string | (Changes<Accelerator> & { readonly preset?: string })
  readonly dram?: string | Partial<DramSettings>
  readonly cpu?: Partial<CpuSettings>
  readonly density?: Readonly<Record<string, unknown>>
  readonly isolate?: OneOrMore<LayerKind>
  readonly sweep?: Readonly<Record<string, readonly unknown[] | Range>>
  readonly paired?: readonly string[] | readonly (readonly string[])[]
}

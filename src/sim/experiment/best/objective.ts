import { InputError } from '../../base/errors'
import { type DramSettings, systemOf } from '../../dram/system'
import type { Effort, Objective } from '../../plan/planners/best/goal'
import type { MetricName, Metrics } from '../metrics'
import type { PartSettings, SchemeSettings } from '../schemes'

/** What a search tried on the engine, and what it found. */
export interface SearchReport {
  readonly objective: Objective
  readonly effort: Effort
  /** The metric that the values here are of. */
  readonly metric: MetricName
  /** The best first. One that cannot run has its reason in place of a value. */
  readonly finalists: readonly {
    readonly name: string
    readonly value: number | null
    readonly refusal?: string
  }[]
  readonly layout: PartSettings
  readonly mapping: PartSettings
  /** The best of the finalists that are bundled schemes. */
  readonly runnerUp: {
    readonly name: string
    readonly value: number
    readonly scheme: SchemeSettings
  } | null
  /** For a network, what no plan goes below. */
  readonly bound?: number
  /** For traces: what the mapping that was searched on their first two thirds gains on the last, over the best fixed one there. */
  readonly unseen?: { readonly gain: number; readonly over: string }
}

export function metricOf(objective: Objective, isNetwork: boolean): MetricName {
  const ofNetwork = {
    edp: 'edpPjUs',
    energy: 'energyPj',
    latency: 'latencyUs',
    traffic: 'elementsMoved',
  } as const
  const ofRequests = {
    edp: 'edpPjUs',
    energy: 'dramEnergyPj',
    latency: 'dramCycles',
    traffic: 'dramBytes',
  } as const
  return (isNetwork ? ofNetwork : ofRequests)[objective]
}

/** Negative if `a` is better. Ties go to less traffic, and then to less time. */
export function compareBy(metric: MetricName, a: Metrics, b: Metrics): number {
  const differences = ([metric, 'dramBytes', 'latencyUs'] as const).map(
    (key) => (a[key] ?? 0) - (b[key] ?? 0),
  )
  return differences.find((difference) => difference !== 0) ?? 0
}

function requireMeasurable(objective: Objective, dram: DramSettings): void {
  const { device } = systemOf(dram)
  if (dram.model === 'counter' && objective !== 'traffic') {
    throw new InputError(
      `With dram.model: counter nothing is timed, so best cannot minimise ${objective}. Choose the objective traffic.`,
    )
  }
  if (device.supplies.length === 0 && (objective === 'edp' || objective === 'energy')) {
    throw new InputError(
      `${device.name} has no published currents, so best cannot minimise ${objective}. Choose the objective latency.`,
    )
  }
}

/** Fills in the usual objective of a search, and refuses one that the DRAM gives no value for. */
export function withObjective<Settings extends { scheme: SchemeSettings; dram: DramSettings }>(
  isNetwork: boolean,
  settings: Settings,
): Settings {
  const { scheme, dram } = settings
  if (!scheme.search) return settings
  const { objective = isNetwork ? 'edp' : 'latency', effort } = scheme.search
  requireMeasurable(objective, dram)
  return { ...settings, scheme: { ...scheme, search: { objective, effort } } }
}

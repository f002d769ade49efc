import { InputError } from '../base/errors'
import { type DramSettings, buildDramSystem } from '../dram/system'
import type { Effort, Objective } from '../methods/best/goal'
import type { MetricName, Metrics } from '../run/metrics'
import type { PartSettings, SchemeSettings } from '../experiment/schemes'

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
  /** For a network: a lower bound on the objective, for any plan. */
  readonly bound?: number
  /**
   * For traces: the gain of the searched mapping over the best fixed one on the last third of each
   * trace, which the search did not see.
   */
  readonly unseen?: { readonly gain: number; readonly over: string }
}

export function pickObjectiveMetric(objective: Objective, isNetwork: boolean): MetricName {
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

function requireMeasurable(objective: Objective, dram: DramSettings, who: string): void {
  const { device } = buildDramSystem(dram)
  if (dram.model === 'counter' && objective !== 'traffic') {
    throw new InputError(
      `With dram.model: counter nothing is timed, so ${who} cannot minimise ${objective}. Choose the objective traffic.`,
    )
  }
  if (device.supplies.length === 0 && (objective === 'edp' || objective === 'energy')) {
    throw new InputError(
      `${device.name} has no published currents, so ${who} cannot minimise ${objective}. Choose the objective latency.`,
    )
  }
}

/** Energy-delay, or the nearest to it that this DRAM gives a value for. */
function usualObjective(dram: DramSettings): Objective {
  if (dram.model === 'counter') return 'traffic'
  return buildDramSystem(dram).device.supplies.length === 0 ? 'latency' : 'edp'
}

/** Fills in the usual objective of a search or of tuning, and refuses one that the DRAM gives no value for. */
export function withObjective<Settings extends { scheme: SchemeSettings; dram: DramSettings }>(
  isNetwork: boolean,
  settings: Settings,
): Settings {
  const { dram } = settings
  const { search, tuned, ...rest } = settings.scheme
  let scheme: SchemeSettings = rest
  if (search) {
    const { objective = isNetwork ? 'edp' : 'latency', effort } = search
    requireMeasurable(objective, dram, 'best')
    scheme = { ...scheme, search: { objective, effort } }
  }
  // The switches do nothing to a trace.
  if (tuned && isNetwork) {
    const { objective = usualObjective(dram), switches } = tuned
    requireMeasurable(objective, dram, 'a tuned scheme')
    scheme = { ...scheme, tuned: { objective, switches } }
  }
  return { ...settings, scheme }
}

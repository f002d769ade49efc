import type { Objective } from '../methods/best/goal'
import type { MetricName, Metrics } from '../run/metrics'

/** The metric that an objective minimises. */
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

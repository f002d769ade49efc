import type { MetricName } from '../../sim/run/metrics'
import type { Run } from '../records/records'
import { isOfRequests, metricsIn } from './comparison'
import { listExternal, listRuns, type Row } from './row'

function chooseRunMetric(runs: readonly Run[]): MetricName {
  const hasCore = ({ settings }: Run): boolean =>
    Boolean(settings.cpu?.closedLoop) && settings.dram.model === 'engine'
  if (runs.length > 0 && runs.every(hasCore)) return 'cpuCycles'
  return runs.some(isOfRequests) ? 'dramCycles' : 'elementsMoved'
}

/** The metric that a chart shows unless one is chosen. With rows from elsewhere, it is one that they have. */
export function chooseDefaultMetric(rows: readonly Row[]): MetricName {
  const usual = chooseRunMetric(listRuns(rows))
  const given = metricsIn(listExternal(rows)).map(({ name }) => name)
  const preferred = [usual, 'latencyUs', 'energyPj'] as const
  return preferred.find((name) => given.includes(name)) ?? given[0] ?? usual
}

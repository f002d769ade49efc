import { Group } from '@mantine/core'
import { useQuery } from '@tanstack/react-query'
import { type ReactNode, useMemo } from 'react'
import { describeCase, groupComparisons } from '../../shared/compare/comparison'
import { listFinished, listRuns, type Row } from '../../shared/compare/row'
import type { SourcedRun } from '../../shared/records/records'
import { groupBy } from '../../sim/base/group-by'
import { METRICS } from '../../sim/run/metrics'
import { api } from '../api'
import { Choose } from '../components/Choose'
import { Empty } from '../components/Empty'
import { Loaded } from '../components/Loaded'
import { Details } from '../experiment/Details'
import { MetricChoice } from '../experiment/MetricChoice'
import type { ResultTab } from '../experiment/ResultTabs'
import { SettingsPanel } from '../experiment/SettingsList'
import { useKept } from '../useKept'

interface Props {
  readonly tab: Exclude<ResultTab, 'summary'>
  readonly rows: readonly Row[]
  /** The chart's metric, with which the layers open. */
  readonly metric: string
}

function describeGroup([first]: readonly SourcedRun[]): string {
  return `${describeCase(first!)} (experiment ${first!.experiment.id}: ${first!.experiment.name})`
}

/** The layers, timeline, DRAM or settings of compared runs: of one experiment's workload and point at a time. */
export function InsideRuns({ tab, rows, metric }: Props): ReactNode {
  const groups = useMemo(
    () => groupBy(listRuns(listFinished(rows)), (run) => `${run.experiment.id} ${run.comparison}`),
    [rows],
  )
  const [chosen = '', setChosen] = useKept<string>('runs inside')
  const [metricName = metric, setMetricName] = useKept<string>('metric of layers')
  const key = groups.has(chosen) ? chosen : groups.keys().next().value
  if (key === undefined) return <Empty>None of these rows is a finished run.</Empty>
  const runs = groups.get(key)!
  return (
    <>
      <Group wrap="nowrap">
        <Choose
          aria-label="Runs shown"
          size="sm"
          w={420}
          flex="none"
          options={[...groups].map(([value, group]) => ({ value, label: describeGroup(group) }))}
          value={key}
          onChange={setChosen}
        />
        {tab === 'layers' && (
          <MetricChoice rows={rows} metric={METRICS.get(metricName)} onChange={setMetricName} />
        )}
      </Group>
      {tab === 'settings' ? (
        <SettingsPanel runs={runs} />
      ) : (
        <GroupDetails key={key} tab={tab} runs={runs} metric={metricName} />
      )}
    </>
  )
}

function GroupDetails({
  tab,
  runs,
  metric,
}: {
  readonly tab: Exclude<Props['tab'], 'settings'>
  readonly runs: readonly SourcedRun[]
  readonly metric: string
}): ReactNode {
  const { experiment, comparison } = runs[0]!
  const ids = runs.map(({ id }) => id)
  const results = useQuery({
    queryKey: ['results', experiment.id, ids],
    queryFn: () => api.experiments.get({ experiment: experiment.id, layers: false }),
    gcTime: 0,
  })
  return (
    <Loaded query={results}>
      {(whole) => (
        <Details
          tab={tab}
          experiment={whole.experiment}
          comparison={groupComparisons(whole.runs).find(({ index }) => index === comparison)!}
          ids={ids}
          allRuns={whole.runs}
          metric={METRICS.get(metric)}
        />
      )}
    </Loaded>
  )
}

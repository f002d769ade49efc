import { Grid, Group, SimpleGrid, Text } from '@mantine/core'
import { memo, type ReactNode, useMemo, useState } from 'react'
import { chooseDefaultPlot } from '../../shared/compare/draw'
import { groupComparisons, describeMetric, metricsIn } from '../../shared/compare/comparison'
import { type ExperimentResults, withExperiment } from '../../shared/records/records'
import type { Row } from '../../shared/compare/row'
import { toRow } from '../../shared/compare/run-to-row'
import { listNotes } from '../../shared/compare/run-notes'
import { type Metric, METRICS } from '../../sim/run/metrics'
import { AnswerPanel } from '../compare/AnswerPanel'
import { ChartCaveats } from '../compare/ChartCaveats'
import { RunDialog } from '../compare/RunDialog'
import { usePlot } from '../compare/usePlot'
import { Chart } from '../components/Chart'
import { Choose } from '../components/Choose'
import { Empty } from '../components/Empty'
import { Notes } from '../components/Notes'
import { Panel } from '../components/Panel'
import { FigureExport } from '../figure/FigureExport'
import { useKept } from '../useKept'
import { Details } from './Details'
import { MappingViews } from './mapping/MappingViews'
import { SettingsList } from './SettingsList'
import { TotalsTable } from './TotalsTable'

/** The schemes side by side. Memoised, as progress redraws its parent several times a second. */
export const Results = memo(function Results({
  results,
}: {
  readonly results: ExperimentResults
}): ReactNode {
  const { experiment } = results
  const runs = useMemo(() => withExperiment(results), [results])
  const rows = useMemo(() => runs.map(toRow), [runs])
  const [metricName, setMetricName] = useKept<string>('metric')
  const plot = useMemo(
    () => ({ ...chooseDefaultPlot(rows), ...(metricName && { metric: metricName }) }),
    [rows, metricName],
  )
  const { table, figure, caveats, fault } = usePlot(rows, plot)
  const metric = METRICS.get(plot.metric)
  const [chosen, setChosen] = useKept<string>('comparison')
  const [opened, setOpened] = useState<string>()
  const comparisons = groupComparisons(runs).filter((candidate) =>
    candidate.runs.some(({ metrics }) => metrics),
  )
  const comparison = comparisons.find(({ index }) => String(index) === chosen) ?? comparisons[0]!
  const finished = runs.filter((run) => run.comparison === comparison.index && run.metrics)
  const ids = finished.map(({ id }) => id)
  const stacked = experiment.schemes.length > 3 || comparisons.length > 3
  const save = (
    <FigureExport
      source={{ runs: runs.map(({ id }) => id), plot }}
      title={`${experiment.name} ${metric.name} totals`}
      projectId={experiment.projectId}
    />
  )
  return (
    <>
      {table && (
        <AnswerPanel
          projectId={experiment.projectId}
          arrangement={table}
          rows={rows}
          metric={metric.name}
          kept={{ metric: metricName }}
        />
      )}
      <Group wrap="nowrap">
        <MetricChoice rows={rows} metric={metric} onChange={setMetricName} />
        {comparisons.length > 1 && (
          <Choose
            aria-label="Comparison shown in the tables and by layer"
            size="sm"
            w={280}
            options={comparisons.map(({ index, label }) => ({ value: String(index), label }))}
            value={String(comparison.index)}
            onChange={setChosen}
          />
        )}
      </Group>
      <Grid align="stretch" styles={{ col: { display: 'grid' } }}>
        <Grid.Col span={{ base: 12, lg: stacked ? 12 : 5 }}>
          <Panel title="Totals" actions={figure && save}>
            {fault && <Empty>{fault.message}</Empty>}
            {figure && <Chart figure={figure} plotHeight={stacked ? 260 : 440} />}
            {caveats && <ChartCaveats caveats={{ ...caveats, switches: undefined }} />}
          </Panel>
        </Grid.Col>
        <Grid.Col span={{ base: 12, lg: stacked ? 12 : 7 }}>
          <Panel title={`All metrics: ${comparison.label}`}>
            <TotalsTable
              rows={rows.filter(({ id }) => ids.includes(id))}
              allRows={rows}
              selected={metric}
              onSelect={setMetricName}
            />
          </Panel>
        </Grid.Col>
      </Grid>
      <Details
        key={comparison.index}
        experiment={experiment}
        ids={ids}
        allRuns={runs}
        metric={metric}
      />
      <MappingViews experiment={experiment.id} comparison={comparison} />
      <SimpleGrid cols={{ base: 1, md: 2 }}>
        <Panel title="Settings">
          <SettingsList runs={finished} onOpen={setOpened} />
        </Panel>
        <Notes notes={listNotes(finished)} />
      </SimpleGrid>
      {opened && <RunDialog id={opened} onClose={() => setOpened(undefined)} />}
    </>
  )
})

/** The list of metrics, with the chosen one's definition beside it. */
function MetricChoice({
  rows,
  metric,
  onChange,
}: {
  readonly rows: readonly Row[]
  readonly metric: Metric
  readonly onChange: (name: string | undefined) => void
}): ReactNode {
  return (
    <>
      <Choose
        aria-label="Metric"
        size="sm"
        w={220}
        flex="none"
        options={metricsIn(rows).map(({ name, label }) => ({ value: name, label }))}
        value={metric.name}
        onChange={onChange}
      />
      <Text size="sm" c="dimmed" flex={1}>
        {describeMetric(metric)}
      </Text>
    </>
  )
}

import { Grid, Group } from '@mantine/core'
import { memo, type ReactNode, useMemo } from 'react'
import { groupComparisons } from '../../shared/compare/comparison'
import { chooseDefaultPlot } from '../../shared/compare/draw'
import type { Plot } from '../../shared/compare/plot'
import type { Row } from '../../shared/compare/row'
import { listNotes } from '../../shared/compare/run-notes'
import { toRow } from '../../shared/compare/run-to-row'
import {
  type ExperimentResults,
  type ExperimentSummary,
  withExperiment,
} from '../../shared/records/records'
import { METRICS } from '../../sim/run/metrics'
import { AnswerPanel } from '../compare/AnswerPanel'
import { ChartCaveats } from '../compare/ChartCaveats'
import { usePlot } from '../compare/usePlot'
import { Chart } from '../components/Chart'
import { Choose } from '../components/Choose'
import { Empty } from '../components/Empty'
import { Notes } from '../components/Notes'
import { Panel } from '../components/Panel'
import { FigureExport } from '../figure/FigureExport'
import { useKept } from '../useKept'
import { Details } from './Details'
import { MetricChoice } from './MetricChoice'
import { ResultTabs, type TabAddress } from './ResultTabs'
import { SettingsPanel } from './SettingsList'
import { TotalsTable } from './TotalsTable'

/** The schemes side by side. Memoised, as progress redraws its parent several times a second. */
export const Results = memo(function Results({
  results,
  base,
  tab,
}: TabAddress & { readonly results: ExperimentResults }): ReactNode {
  const { experiment } = results
  const runs = useMemo(() => withExperiment(results), [results])
  const rows = useMemo(() => runs.map(toRow), [runs])
  const [metricName, setMetricName] = useKept<string>('metric')
  const plot = useMemo(
    () => ({ ...chooseDefaultPlot(rows), ...(metricName && { metric: metricName }) }),
    [rows, metricName],
  )
  const drawn = usePlot(rows, plot)
  const metric = METRICS.get(plot.metric)
  const [chosen, setChosen] = useKept<string>('comparison')
  const comparisons = groupComparisons(runs).filter((candidate) =>
    candidate.runs.some(({ metrics }) => metrics),
  )
  const comparison = comparisons.find(({ index }) => String(index) === chosen) ?? comparisons[0]!
  const finished = runs.filter((run) => run.comparison === comparison.index && run.metrics)
  const ids = finished.map(({ id }) => id)
  const hasMetric = tab === 'summary' || tab === 'layers'
  return (
    <ResultTabs address={{ base, tab }}>
      {tab === 'summary' && drawn.table && (
        <AnswerPanel
          projectId={experiment.projectId}
          arrangement={drawn.table}
          rows={rows}
          metric={metric.name}
          kept={{ metric: metricName }}
        />
      )}
      <Group wrap="nowrap" display={hasMetric || comparisons.length > 1 ? undefined : 'none'}>
        {hasMetric && <MetricChoice rows={rows} metric={metric} onChange={setMetricName} />}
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
      {tab === 'summary' && (
        <Totals
          experiment={experiment}
          rows={rows}
          plot={plot}
          drawn={drawn}
          shown={{ label: comparison.label, ids }}
          stacked={experiment.schemes.length > 3 || comparisons.length > 3}
          onMetric={setMetricName}
        />
      )}
      {tab === 'settings' ? (
        <SettingsPanel runs={finished} />
      ) : (
        <Details
          key={comparison.index}
          tab={tab}
          experiment={experiment}
          comparison={comparison}
          ids={ids}
          allRuns={runs}
          metric={metric}
        />
      )}
      {(tab === 'summary' || tab === 'settings') && <Notes notes={listNotes(finished)} />}
    </ResultTabs>
  )
})

interface TotalsProps {
  readonly experiment: ExperimentSummary
  readonly rows: readonly Row[]
  readonly plot: Plot
  readonly drawn: ReturnType<typeof usePlot>
  /** The comparison whose metrics the table has. */
  readonly shown: { readonly label: string; readonly ids: readonly string[] }
  /** Whether the chart and the table each need the whole width. */
  readonly stacked: boolean
  readonly onMetric: (name: string | undefined) => void
}

function Totals({
  experiment,
  rows,
  plot,
  drawn,
  shown,
  stacked,
  onMetric,
}: TotalsProps): ReactNode {
  const { figure, caveats, fault } = drawn
  const save = (
    <FigureExport
      source={{ runs: rows.map(({ id }) => id), plot }}
      title={`${experiment.name} ${plot.metric} totals`}
      projectId={experiment.projectId}
    />
  )
  return (
    <Grid align="stretch" styles={{ col: { display: 'grid' } }}>
      <Grid.Col span={{ base: 12, lg: stacked ? 12 : 5 }}>
        <Panel title="Totals" actions={figure && save}>
          {fault && <Empty>{fault.message}</Empty>}
          {figure && <Chart figure={figure} plotHeight={stacked ? 260 : 440} />}
          {caveats && <ChartCaveats caveats={{ ...caveats, switches: undefined }} />}
        </Panel>
      </Grid.Col>
      <Grid.Col span={{ base: 12, lg: stacked ? 12 : 7 }}>
        <Panel title={`All metrics: ${shown.label}`}>
          <TotalsTable
            rows={rows.filter(({ id }) => shown.ids.includes(id))}
            allRows={rows}
            selected={METRICS.get(plot.metric)}
            onSelect={onMetric}
          />
        </Panel>
      </Grid.Col>
    </Grid>
  )
}

import { Grid, Group, List, Select, SimpleGrid, Text } from '@mantine/core'
import { memo, type ReactNode, useMemo, useState } from 'react'
import { comparisonsOf, isOfRequests, metricsIn, notesOf } from '../../shared/comparison'
import { FORMATS, type Selection } from '../../shared/figure/options'
import { defaultMetric, figureOf, partOf } from '../../shared/figure/spec'
import type { ExperimentResults } from '../../shared/records'
import { METRICS } from '../../sim/experiment/metrics'
import { api } from '../api'
import { Chart } from '../components/Chart'
import { ExportButton, ExportDialog } from '../components/ExportDialog'
import { Panel } from '../components/Panel'
import { usePages } from '../components/usePages'
import { BoundPanel } from './BoundPanel'
import { LayerTable } from './LayerTable'
import { MappingViews } from './mapping/MappingViews'
import { BanksPanel } from './on-chip/BanksPanel'
import { TimelinePanel } from './on-chip/TimelinePanel'
import { PlanDialog } from './plan/PlanDialog'
import { SearchPanel } from './SearchPanel'
import { SettingsList } from './SettingsList'
import { TotalsTable } from './TotalsTable'
import { WaterfallPanel } from './WaterfallPanel'

/** The schemes side by side. Memoised, as progress redraws its parent several times a second. */
export const Results = memo(function Results({
  results,
}: {
  readonly results: ExperimentResults
}): ReactNode {
  const { experiment, runs } = results
  const [metricName, setMetricName] = useState(() => defaultMetric(runs))
  const [chosen, setChosen] = useState<string | null>(null)
  const [exporting, setExporting] = useState<Selection['view'] | null>(null)
  const [opened, setOpened] = useState<{ run: string; layer: number } | null>(null)

  const metric = METRICS.get(metricName)
  const comparisons = comparisonsOf(runs).filter((candidate) =>
    candidate.runs.some(({ metrics }) => metrics),
  )
  const comparison = comparisons.find(({ index }) => String(index) === chosen) ?? comparisons[0]!
  const finished = comparison.runs.filter(({ metrics }) => metrics)
  const timed = finished.filter((run) => !isOfRequests(run) && run.metrics!.latencyUs !== null)
  const searched = finished.filter(({ search }) => search)
  const splitting = finished.filter(({ layers }) => layers.some(({ plan }) => plan.split))
  const { index } = comparison
  const stacked = experiment.schemes.length > 3 || comparisons.length > 3
  const views = useMemo(() => {
    const view = (selection: Selection) =>
      ({ selection, figure: figureOf(runs, selection) }) as const
    return {
      totals: view({ metric: metricName, view: 'totals' }),
      layers: view({ metric: metricName, view: 'layers', comparison: index }),
    }
  }, [runs, metricName, index])
  const { rows, first, pager } = usePages([...finished[0]!.layers.entries()])
  const { length } = rows
  const pageFigure = useMemo(
    () => partOf(views.layers.figure, first, length),
    [views, first, length],
  )
  const exportButton = (view: Selection['view']): ReactNode => (
    <ExportButton onClick={() => setExporting(view)} />
  )

  return (
    <>
      <Group wrap="nowrap">
        <Select
          aria-label="Metric"
          w={220}
          flex="none"
          maxDropdownHeight={420}
          allowDeselect={false}
          data={metricsIn(runs).map(({ name, label }) => ({ value: name, label }))}
          value={metricName}
          onChange={(name) => name && setMetricName(name)}
        />
        <Text size="sm" c="dimmed" flex={1}>
          {metric.description}
          {metric.better && ` ${metric.better === 'lower' ? 'Lower' : 'Higher'} is better.`}
        </Text>
        {comparisons.length > 1 && (
          <Select
            aria-label="Comparison shown in the tables and by layer"
            w={280}
            allowDeselect={false}
            data={comparisons.map((option) => ({
              value: String(option.index),
              label: option.label,
            }))}
            value={String(index)}
            onChange={setChosen}
          />
        )}
      </Group>
      <Grid align="stretch">
        <Grid.Col span={{ base: 12, lg: stacked ? 12 : 5 }}>
          <Panel title="Totals" actions={exportButton('totals')}>
            <Chart figure={views.totals.figure} plotHeight={stacked ? 260 : 440} />
          </Panel>
        </Grid.Col>
        <Grid.Col span={{ base: 12, lg: stacked ? 12 : 7 }}>
          <Panel title={`All metrics: ${comparison.label}`}>
            <TotalsTable
              runs={finished}
              allRuns={runs}
              selected={metric}
              onSelect={setMetricName}
            />
          </Panel>
        </Grid.Col>
      </Grid>
      {searched.map((run) => (
        <SearchPanel key={run.id} experiment={experiment} run={run} />
      ))}
      {(finished.length > 1 || searched.length > 0) && (
        <WaterfallPanel key={index} experiment={experiment} runs={finished} />
      )}
      {!finished.some(isOfRequests) && (
        <Panel title="Layers" actions={exportButton('layers')}>
          <Chart figure={pageFigure} plotHeight={230} />
          <LayerTable
            runs={finished}
            allRuns={runs}
            metric={metric}
            layers={rows}
            onOpen={(run, layer) => setOpened({ run, layer })}
          />
          {pager}
        </Panel>
      )}
      {!finished.some(isOfRequests) && (
        <BoundPanel key={`bounds ${index}`} experiment={experiment} runs={finished} />
      )}
      {timed.length > 0 && (
        <TimelinePanel key={`timeline ${index}`} experiment={experiment} runs={timed} />
      )}
      {splitting.length > 0 && (
        <BanksPanel key={`banks ${index}`} experiment={experiment} runs={splitting} />
      )}
      <MappingViews experiment={experiment.id} comparison={comparison} />
      <SimpleGrid cols={{ base: 1, md: 2 }}>
        <Panel title="Settings">
          <SettingsList runs={finished} />
        </Panel>
        <Panel title="Notes">
          <List size="sm" spacing={6}>
            {notesOf(finished).map((note) => (
              <List.Item key={note}>{note}</List.Item>
            ))}
          </List>
        </Panel>
      </SimpleGrid>
      {opened && (
        <PlanDialog
          experiment={experiment.id}
          runs={finished}
          shown={opened}
          onChange={setOpened}
        />
      )}
      {exporting && (
        <ExportDialog
          name={`${experiment.name} ${metricName} ${exporting}`}
          formats={FORMATS}
          wide={exporting === 'layers'}
          render={(options) =>
            api.experiments.export({
              experiment: experiment.id,
              options: { ...views[exporting].selection, ...options },
            })
          }
          onClose={() => setExporting(null)}
        />
      )}
    </>
  )
})

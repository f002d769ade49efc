import { keepPreviousData, useQuery } from '@tanstack/react-query'
import { type ReactNode, useMemo, useState } from 'react'
import { isOfRequests } from '../../shared/comparison'
import { figureOf, partOf } from '../../shared/figure/spec'
import type { ExperimentSummary, Run } from '../../shared/records'
import type { Metric } from '../../sim/experiment/metrics'
import { api } from '../api'
import { Chart } from '../components/Chart'
import { Loaded } from '../components/Loaded'
import { Panel } from '../components/Panel'
import { usePages } from '../components/usePages'
import { FigureExport } from '../figure/FigureExport'
import { BoundPanel } from './BoundPanel'
import { LayerTable } from './LayerTable'
import { BanksPanel } from './on-chip/BanksPanel'
import { TimelinePanel } from './on-chip/TimelinePanel'
import { PlanDialog } from './plan/PlanDialog'
import { SearchPanel } from './SearchPanel'
import { WaterfallPanel } from './WaterfallPanel'

interface Props {
  readonly experiment: ExperimentSummary
  /** The finished runs of one comparison. */
  readonly ids: string[]
  readonly allRuns: readonly Run[]
  readonly metric: Metric
}

/** All that needs the runs' layers. Only those of the comparison in sight are fetched. */
export function Details(props: Props): ReactNode {
  const { experiment, ids } = props
  const full = useQuery({
    queryKey: ['layers', ids],
    queryFn: () => api.runs.get({ runs: ids, layers: true }),
    placeholderData: keepPreviousData,
    gcTime: 0,
  })
  const panels = (runs: readonly Run[]): ReactNode => {
    const searched = runs.filter(({ search }) => search)
    const ofNetwork = !runs.some(isOfRequests)
    const timed = runs.filter(({ metrics }) => ofNetwork && metrics!.latencyUs !== null)
    const splitting = runs.filter(({ layers }) => layers.some(({ plan }) => plan.split))
    return (
      <>
        {searched.map((run) => (
          <SearchPanel key={run.id} experiment={experiment} run={run} />
        ))}
        {(runs.length > 1 || searched.length > 0) && (
          <WaterfallPanel experiment={experiment} runs={runs} />
        )}
        {ofNetwork && <Layers {...props} runs={runs} />}
        {ofNetwork && <BoundPanel experiment={experiment} runs={runs} />}
        {timed.length > 0 && <TimelinePanel experiment={experiment} runs={timed} />}
        {splitting.length > 0 && <BanksPanel experiment={experiment} runs={splitting} />}
      </>
    )
  }
  return <Loaded query={full}>{panels}</Loaded>
}

function Layers({
  experiment,
  ids,
  allRuns,
  metric,
  runs,
}: Props & { runs: readonly Run[] }): ReactNode {
  const [opened, setOpened] = useState<{ run: string; layer: number } | null>(null)
  const { rows, first, pager } = usePages([...runs[0]!.layers.entries()])
  const { length } = rows
  const figure = useMemo(() => {
    const all = allRuns.map(
      (run) => runs.find(({ id }) => id === run.id) ?? { ...run, metrics: null },
    )
    return partOf(
      figureOf(all, { metric: metric.name, view: 'layers', comparison: runs[0]!.comparison }),
      first,
      length,
    )
  }, [allRuns, runs, metric, first, length])
  const source = {
    runs: ids,
    plot: { kind: 'layers', metric: metric.name, by: 'scheme', where: {} },
  } as const
  return (
    <Panel
      title="Layers"
      actions={
        <FigureExport
          source={source}
          title={`${experiment.name} ${metric.name} layers`}
          wide
          projectId={experiment.projectId}
        />
      }
    >
      <Chart figure={figure} plotHeight={230} />
      <LayerTable
        runs={runs}
        allRuns={allRuns}
        metric={metric}
        layers={rows}
        onOpen={(run, layer) => setOpened({ run, layer })}
      />
      {pager}
      {opened && (
        <PlanDialog experiment={experiment.id} runs={runs} shown={opened} onChange={setOpened} />
      )}
    </Panel>
  )
}

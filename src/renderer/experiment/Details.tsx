import { keepPreviousData, useQuery } from '@tanstack/react-query'
import type { ReactNode } from 'react'
import { type Comparison, isOfRequests } from '../../shared/compare/comparison'
import type { ExperimentSummary, Run } from '../../shared/records/records'
import type { Metric } from '../../sim/run/metrics'
import { api } from '../api'
import { Empty } from '../components/Empty'
import { Loaded } from '../components/Loaded'
import { BoundPanel } from './BoundPanel'
import { LayersPanel } from './LayersPanel'
import { MappingViews } from './mapping/MappingViews'
import { BanksPanel } from './on-chip/BanksPanel'
import { TimelinePanel } from './on-chip/TimelinePanel'
import type { ResultTab } from './ResultTabs'
import { SearchPanel } from './SearchPanel'
import { WaterfallPanel } from './WaterfallPanel'

interface Props {
  readonly tab: Exclude<ResultTab, 'settings'>
  readonly experiment: ExperimentSummary
  readonly comparison: Comparison
  /** The finished runs of that comparison that are shown. */
  readonly ids: string[]
  readonly allRuns: readonly Run[]
  readonly metric: Metric
}

type PanelsProps = Props & { readonly runs: readonly Run[] }

function SummaryPanels({ experiment, runs }: PanelsProps): ReactNode {
  const searched = runs.filter(({ search }) => search)
  return (
    <>
      {searched.map((run) => (
        <SearchPanel key={run.id} experiment={experiment} run={run} />
      ))}
      {(runs.length > 1 || searched.length > 0) && (
        <WaterfallPanel experiment={experiment} runs={runs} />
      )}
    </>
  )
}

function LayerPanels(props: PanelsProps): ReactNode {
  const { experiment, runs } = props
  if (runs.some(isOfRequests))
    return <Empty>A trace or a pattern has no layers. The DRAM tab shows its requests.</Empty>
  return (
    <>
      <LayersPanel {...props} />
      <BoundPanel experiment={experiment} runs={runs} />
    </>
  )
}

function TimelinePanels({ experiment, runs }: PanelsProps): ReactNode {
  if (runs.some(isOfRequests))
    return <Empty>A trace or a pattern does not run on the accelerator, and has no timeline.</Empty>
  const timed = runs.filter(({ metrics }) => metrics!.latencyUs !== null)
  const splitting = runs.filter(({ layers }) => layers.some(({ plan }) => plan.split))
  return (
    <>
      {timed.length > 0 ? (
        <TimelinePanel experiment={experiment} runs={timed} />
      ) : (
        <Empty>With dram.model: counter nothing is timed, so there is no timeline.</Empty>
      )}
      {splitting.length > 0 && <BanksPanel experiment={experiment} runs={splitting} />}
    </>
  )
}

const PANELS = { summary: SummaryPanels, layers: LayerPanels, timeline: TimelinePanels }

/** What a tab shows of the inside of one comparison's runs. Only these runs' layers are fetched. */
export function Details(props: Props): ReactNode {
  const { tab, experiment, comparison, ids } = props
  const full = useQuery({
    queryKey: ['layers', ids],
    queryFn: () => api.runs.get({ runs: ids, layers: true }),
    enabled: tab !== 'dram',
    placeholderData: keepPreviousData,
    gcTime: 0,
  })
  if (tab === 'dram')
    return <MappingViews experiment={experiment.id} comparison={comparison} ids={ids} />
  const Panels = PANELS[tab]
  return <Loaded query={full}>{(runs) => <Panels {...props} runs={runs} />}</Loaded>
}

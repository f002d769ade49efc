import { keepPreviousData, useQuery } from '@tanstack/react-query'
import type { ReactNode } from 'react'
import { isOfRequests } from '../../shared/compare/comparison'
import type { ExperimentSummary, Run } from '../../shared/records/records'
import type { Metric } from '../../sim/run/metrics'
import { api } from '../api'
import { Loaded } from '../components/Loaded'
import { BoundPanel } from './BoundPanel'
import { LayersPanel } from './LayersPanel'
import { BanksPanel } from './on-chip/BanksPanel'
import { TimelinePanel } from './on-chip/TimelinePanel'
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
        {ofNetwork && <LayersPanel {...props} runs={runs} />}
        {ofNetwork && <BoundPanel experiment={experiment} runs={runs} />}
        {timed.length > 0 && <TimelinePanel experiment={experiment} runs={timed} />}
        {splitting.length > 0 && <BanksPanel experiment={experiment} runs={splitting} />}
      </>
    )
  }
  return <Loaded query={full}>{panels}</Loaded>
}

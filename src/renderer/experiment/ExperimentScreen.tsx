import { Button, Stack } from '@mantine/core'
import { IconPlayerPlay, IconPlayerStop } from '@tabler/icons-react'
import { keepPreviousData, useMutation, useQuery } from '@tanstack/react-query'
import type { ReactNode } from 'react'
import { Link } from 'wouter'
import { toRanges } from '../../shared/compare/ranges'
import { describeHardware } from '../../shared/compare/comparison'
import { type ExperimentResults, isActive, type RunProgress } from '../../shared/records/records'
import { api } from '../api'
import { Loaded } from '../components/Loaded'
import { Problem } from '../components/Problem'
import { ScreenHeader } from '../components/ScreenHeader'
import { ExperimentMenu, Remarks } from '../project/menus'
import { ACTIVE_POLL_MS, IDLE_POLL_MS, queries, useCurrentLabels } from '../queries'
import { useVisit } from '../useVisit'
import { ProgressPanel } from './ProgressPanel'
import { Results } from './Results'
import { readTabAddress, type TabAddress } from './ResultTabs'

export function ExperimentScreen({
  id,
  tab,
}: {
  readonly id: string
  readonly tab: string | undefined
}): ReactNode {
  const progress = useQuery({
    queryKey: ['progress', id],
    queryFn: () => api.experiments.progress({ experiment: id }),
    refetchInterval: ({ state }) =>
      state.data?.some(({ status }) => isActive(status))
        ? ACTIVE_POLL_MS + state.data.length
        : IDLE_POLL_MS,
  })
  // Results are large, so they are fetched only when a run ends.
  const ended = progress.data?.map(({ status }) => (isActive(status) ? '' : status)).join()
  const results = useQuery({
    queryKey: ['results', id, ended],
    queryFn: () => api.experiments.get({ experiment: id, layers: false }),
    enabled: !progress.isPending,
    placeholderData: keepPreviousData,
    staleTime: Infinity,
    gcTime: 0,
  })
  return (
    <Loaded query={results}>
      {(data) => (
        <Experiment
          results={data}
          progress={progress.data ?? []}
          address={readTabAddress(`/experiments/${id}`, tab)}
        />
      )}
    </Loaded>
  )
}

function Experiment({
  results,
  progress,
  address,
}: {
  results: ExperimentResults
  progress: RunProgress[]
  address: TabAddress
}): ReactNode {
  const { runs } = results
  const experiment = useCurrentLabels(results.experiment)
  useVisit(experiment.projectId)
  const control = useMutation({
    mutationFn: async (action: 'cancel' | 'resume') => {
      // It goes on where it was last.
      const slurm = experiment.executor === 'slurm' ? {} : undefined
      await api.experiments[action]({ experiment: experiment.id, slurm })
    },
    onSuccess: () =>
      Promise.all(
        ['progress', 'experiments'].map((key) => queries.invalidateQueries({ queryKey: [key] })),
      ),
  })
  const running = progress.some(({ status }) => isActive(status))
  const resumable =
    !running && progress.some(({ status }) => status !== 'done' && status !== 'refused')
  const subtitle = `Experiment ${experiment.id}: ${experiment.workloads.join(', ')} on ${describeHardware(runs)}`
  return (
    <Stack>
      <ScreenHeader title={experiment.name} subtitle={subtitle}>
        {running && (
          <Button
            variant="default"
            leftSection={<IconPlayerStop size={17} />}
            onClick={() => control.mutate('cancel')}
          >
            Cancel
          </Button>
        )}
        {resumable && (
          <Button
            leftSection={<IconPlayerPlay size={17} />}
            onClick={() => control.mutate('resume')}
          >
            Resume
          </Button>
        )}
        <Button
          component={Link}
          variant="light"
          href={`/projects/${experiment.projectId}/compare/${toRanges(runs.map(({ id }) => id))}`}
        >
          Compare
        </Button>
        <ExperimentMenu experiment={experiment} />
      </ScreenHeader>
      <Remarks item={experiment} />
      <Problem error={control.error} />
      {(experiment.status !== 'done' || runs.some(({ error }) => error)) && (
        <ProgressPanel experiment={experiment.id} runs={runs} progress={progress} />
      )}
      {runs.some(({ metrics }) => metrics) && <Results results={results} {...address} />}
    </Stack>
  )
}

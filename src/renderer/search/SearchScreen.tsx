import { Button, SimpleGrid, Stack, Text } from '@mantine/core'
import { IconPlayerPlay } from '@tabler/icons-react'
import { type ReactNode, useEffect, useState } from 'react'
import { Redirect } from 'wouter'
import { describeOtherModel, type StoredJob } from '../../shared/api/stored-jobs'
import { Loaded } from '../components/Loaded'
import { Panel } from '../components/Panel'
import { Problem } from '../components/Problem'
import { ScreenHeader } from '../components/ScreenHeader'
import { JobList } from '../history/JobList'
import { JobPanel } from '../history/JobPanel'
import { useJob, useStartJob } from '../history/queries'
import { useSessionState } from '../history/useSessionState'
import { checkForm, fillForm, markRefusal, putInLabels, type SearchForm } from './form'
import { NetworksPanel } from './NetworksPanel'
import { SearchResults } from './SearchResults'
import { SettingsPanel } from './SettingsPanel'

const LISTED_SEARCHES = 5

/** The search with this id. Without one, it is the search that was open last in this tab, or an empty form. */
export function SearchScreen({ id }: { readonly id: string | undefined }): ReactNode {
  const [last, setLast] = useSessionState<string>('last search')
  const shown = useJob(id)
  const isKept = shown.data?.deleted === false
  const hasAnswer = !shown.isPending
  useEffect(() => {
    if (id !== undefined && hasAnswer) setLast(isKept ? id : null)
  }, [id, hasAnswer, isKept, setLast])
  if (id !== undefined)
    return <Loaded query={shown}>{(job) => <Search key={job.id} job={job} />}</Loaded>
  return last ? <Redirect to={`/search/${last}`} replace /> : <Search key="new" />
}

function Search({ job }: { job?: StoredJob }): ReactNode {
  // Each search has its own changes to the form, so opening another loses none.
  const [changed, setChanged] = useSessionState<SearchForm>(`search form ${job?.id ?? 'new'}`)
  const [wasRefused, setRefused] = useState(false)
  const start = useStartJob()
  const stored = fillForm(job?.request)
  const form = changed ?? stored
  const differs = job !== undefined && JSON.stringify(form) !== JSON.stringify(stored)
  const faults = checkForm(form)
  const refusal = job?.status === 'refused' && !differs ? job.error : null
  const errors = refusal ? markRefusal(refusal) : faults
  const search = async (): Promise<void> => {
    setRefused(faults.size > 0)
    if (faults.size > 0 || start.isPending) return
    const request = { kind: 'hardware-search' as const, ...form, networks: [...form.networks] }
    // The error is shown from the mutation.
    await start.mutateAsync(request).then(
      () => setChanged(null),
      () => undefined,
    )
  }
  const result = job?.result?.kind === 'hardware-search' ? job.result.output : undefined
  return (
    <Stack>
      <ScreenHeader
        title="Hardware search"
        subtitle="The best array and SRAM sizes within an area, by DeepOpt's model"
      >
        {differs && (
          <Button variant="default" onClick={() => setChanged(null)}>
            Discard the changes
          </Button>
        )}
        <Button
          leftSection={<IconPlayerPlay size={17} />}
          disabled={form.networks.length === 0 || (job?.status === 'running' && !differs)}
          title={form.networks.length === 0 ? 'Choose a network first' : undefined}
          loading={start.isPending}
          onClick={() => void search()}
        >
          Search
        </Button>
      </ScreenHeader>
      <SimpleGrid cols={{ base: 1, md: 2 }}>
        <NetworksPanel
          networks={form.networks}
          errors={errors}
          onChange={(networks) => setChanged({ ...form, networks })}
        />
        <SettingsPanel
          settings={form.settings}
          errors={errors}
          onChange={(settings) => setChanged({ ...form, settings })}
        />
      </SimpleGrid>
      <Problem
        title="The search did not start"
        error={
          wasRefused && faults.size > 0
            ? 'Correct the marked fields first.'
            : start.error && putInLabels(start.error.message)
        }
      />
      {job && <JobPanel job={job} reword={putInLabels} />}
      {job && describeOtherModel(job) && (
        <Text size="sm">The loop orders are worked out anew, by today's model.</Text>
      )}
      {differs && result && (
        <Text size="sm" role="status">
          The form has changed. The results below are still those of the earlier settings.
        </Text>
      )}
      {result && (
        <SearchResults
          result={result}
          workloads={stored.networks.map(({ workload }) => workload)}
        />
      )}
      <Panel title="History">
        <JobList
          filter={{ kind: 'hardware-search' }}
          page={LISTED_SEARCHES}
          shown={job?.id}
          whenEmpty="Your searches are kept here."
        />
      </Panel>
    </Stack>
  )
}

import { Button, Progress, SimpleGrid, Stack } from '@mantine/core'
import { IconPlayerPlay } from '@tabler/icons-react'
import { skipToken, useMutation, useQuery, useQueryClient } from '@tanstack/react-query'
import { type ReactNode, useState } from 'react'
import { validate } from '../../sim/base/schema'
import type { SearchResult } from '../../sim/methods/deepopt/hardware-search/search'
import { SEARCH_SETTINGS } from '../../sim/methods/deepopt/hardware-search/settings'
import { api } from '../api'
import { Problem } from '../components/Problem'
import { ScreenHeader } from '../components/ScreenHeader'
import { ACTIVE_POLL_MS } from '../queries'
import { type Chosen, NetworksPanel } from './NetworksPanel'
import { SearchResults } from './SearchResults'
import { SettingsPanel } from './SettingsPanel'

interface Request {
  readonly search: string
  readonly networks: Chosen[]
  readonly settings: unknown
}

/** In the cache of queries, the last search outlasts a visit to another screen. */
const LAST = ['search']

export function SearchScreen(): ReactNode {
  const queries = useQueryClient()
  const { data: last } = useQuery<Request>({ queryKey: LAST, queryFn: skipToken, gcTime: Infinity })
  const [networks, setNetworks] = useState(last?.networks ?? [])
  const [settings, setSettings] = useState<unknown>(
    () => last?.settings ?? validate(SEARCH_SETTINGS, {}),
  )
  const {
    data: result,
    error,
    isFetching,
  } = useQuery<SearchResult | null>({
    queryKey: [...LAST, last?.search],
    queryFn: last ? () => api.designs.search(last) : skipToken,
    staleTime: Infinity,
    gcTime: Infinity,
    retryOnMount: false,
  })
  const progress = useQuery({
    queryKey: ['search-progress', last?.search],
    queryFn: last && isFetching ? () => api.designs.progress(last) : skipToken,
    refetchInterval: ACTIVE_POLL_MS,
  })
  const cancel = useMutation({ mutationFn: (search: string) => api.designs.cancel({ search }) })
  return (
    <Stack>
      <ScreenHeader
        title="Hardware search"
        subtitle="The best array and SRAM sizes within an area, by DeepOpt's model"
      >
        {isFetching && last && (
          <Button variant="default" onClick={() => cancel.mutate(last.search)}>
            Cancel
          </Button>
        )}
        <Button
          leftSection={<IconPlayerPlay size={17} />}
          disabled={networks.length === 0}
          title={networks.length === 0 ? 'Choose a network first' : undefined}
          loading={isFetching}
          onClick={() =>
            queries.setQueryData(LAST, { search: crypto.randomUUID(), networks, settings })
          }
        >
          Search
        </Button>
      </ScreenHeader>
      <SimpleGrid cols={{ base: 1, md: 2 }}>
        <NetworksPanel networks={networks} onChange={setNetworks} />
        <SettingsPanel settings={settings} onChange={setSettings} />
      </SimpleGrid>
      {isFetching && (
        <Progress value={100 * (progress.data ?? 0)} aria-label="Progress of the search" />
      )}
      <Problem title="The search did not finish" error={error} />
      {result && last && (
        <SearchResults
          key={last.search}
          result={result}
          workloads={last.networks.map(({ workload }) => workload)}
        />
      )}
    </Stack>
  )
}

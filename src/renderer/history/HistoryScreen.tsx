import { Paper, Stack } from '@mantine/core'
import type { ReactNode } from 'react'
import { Redirect } from 'wouter'
import { Loaded } from '../components/Loaded'
import { ScreenHeader } from '../components/ScreenHeader'
import { JobList } from './JobList'
import { MappingSearch } from './MappingSearch'
import { buildJobAddress, useJob } from './queries'

const PAGE = 50

/** All stored jobs or, with an id, one of them. */
export function HistoryScreen({ id }: { readonly id: string | undefined }): ReactNode {
  const shown = useJob(id)
  if (id !== undefined)
    return (
      <Loaded query={shown}>
        {(job) =>
          job.kind === 'mapping-search' ? (
            <MappingSearch job={job} />
          ) : (
            <Redirect to={buildJobAddress(job)} replace />
          )
        }
      </Loaded>
    )
  return (
    <Stack>
      <ScreenHeader
        title="History"
        subtitle="Studies and searches, from here and from the command line. Experiments are in their projects."
      />
      <Paper withBorder p="md">
        <JobList
          filter={{}}
          page={PAGE}
          whenEmpty="No studies or searches yet. Run one, and it appears here."
        />
      </Paper>
    </Stack>
  )
}

import { Button, Group, Paper, Stack } from '@mantine/core'
import { type ReactNode, useState } from 'react'
import { useLocation } from 'wouter'
import { toRanges } from '../../shared/compare/ranges'
import { api } from '../api'
import { attempt } from '../changes'
import { Empty } from '../components/Empty'
import { Loaded } from '../components/Loaded'
import { useExperiments } from '../queries'
import { ExperimentTable } from './ExperimentTable'
import { nothingOn, Shelves, USUAL_SHELF } from './Shelves'
import { useChosen } from './useChosen'

const PAGE = 50

export function ExperimentList({ projectId }: { readonly projectId: string }): ReactNode {
  const [shelf, setShelf] = useState(USUAL_SHELF)
  // The ids before which each page after the first starts.
  const [starts, setStarts] = useState<string[]>([])
  const page = useExperiments({ projectId, ...shelf, limit: PAGE, before: starts.at(-1) })
  const last = page.data?.[PAGE - 1]
  const chosen = useChosen()
  const [, navigate] = useLocation()
  const compare = async (): Promise<void> => {
    const runs = await Promise.all(
      [...chosen.ids].map((experiment) => api.experiments.progress({ experiment })),
    )
    navigate(`/projects/${projectId}/compare/${toRanges(runs.flat().map(({ id }) => id))}`)
  }
  return (
    <Stack gap="sm">
      <Shelves
        shelf={shelf}
        onChange={(changed) => {
          setShelf(changed)
          setStarts([])
        }}
      >
        <Button
          size="xs"
          ml="auto"
          variant="light"
          disabled={chosen.ids.size === 0}
          onClick={() => void attempt(compare)}
        >
          {chosen.ids.size > 0
            ? `Compare the ${chosen.ids.size} chosen`
            : 'Tick experiments to compare them'}
        </Button>
      </Shelves>
      <Paper withBorder p="xs">
        <Loaded query={page}>
          {(experiments) =>
            experiments.length > 0 ? (
              <ExperimentTable experiments={experiments} chosen={chosen} />
            ) : (
              <Empty>
                {nothingOn(shelf) ??
                  'No experiments yet. Choose New experiment to compare schemes on a network.'}
              </Empty>
            )
          }
        </Loaded>
      </Paper>
      {(last ?? starts.length > 0) && (
        <Group justify="end" gap="xs">
          <Button
            size="xs"
            variant="default"
            disabled={starts.length === 0}
            onClick={() => setStarts(starts.slice(0, -1))}
          >
            Later
          </Button>
          <Button
            size="xs"
            variant="default"
            disabled={!last}
            onClick={() => setStarts([...starts, last!.id])}
          >
            Earlier
          </Button>
        </Group>
      )}
    </Stack>
  )
}

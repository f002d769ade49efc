import { Button, Progress, Stack, Text } from '@mantine/core'
import { IconDeviceFloppy } from '@tabler/icons-react'
import { type ReactNode, useMemo, useState } from 'react'
import { useLocation } from 'wouter'
import { usualPlot } from '../../shared/compare/draw'
import type { Plot } from '../../shared/compare/plot'
import { fromRanges } from '../../shared/compare/ranges'
import { isActive, type SourcedRun } from '../../shared/api/records'
import type { Saved } from '../../shared/api/saved'
import { grouped } from '../../sim/base/math'
import { api } from '../api'
import { attempt, done } from '../changes'
import { Empty } from '../components/Empty'
import { Loaded } from '../components/Loaded'
import { ScreenHeader } from '../components/ScreenHeader'
import { NameDialog } from '../project/NameDialog'
import { SavedMenu, WithSaved } from '../project/saved'
import { useKept } from '../useKept'
import { Comparison } from './Comparison'
import { useEntries } from './usePlot'

interface Props {
  readonly projectId: string
  readonly ids: string[]
  readonly saved?: Saved
}

export function AdHocComparison({
  projectId,
  ranges,
}: {
  readonly projectId: string
  readonly ranges: string
}): ReactNode {
  const ids = useMemo(() => fromRanges(ranges), [ranges])
  return <CompareScreen projectId={projectId} ids={ids} />
}

export function SavedView({ id }: { readonly id: string }): ReactNode {
  return (
    <WithSaved id={id}>
      {(saved) =>
        saved.definition.kind === 'view' && (
          <CompareScreen projectId={saved.projectId} ids={saved.definition.runs} saved={saved} />
        )
      }
    </WithSaved>
  )
}

function describeRuns(runs: readonly SourcedRun[]): string {
  const names = [...new Set(runs.map(({ experiment }) => experiment.name))]
  return `${grouped(runs.length)} runs of ${names.length > 3 ? `${names.length} experiments` : names.join(', ')}`
}

function CompareScreen({ projectId, ids, saved }: Props): ReactNode {
  const { runs, entries } = useEntries(ids)
  const [changed, setPlot] = useKept<Plot>('plot')
  const [naming, setNaming] = useState(false)
  const [, navigate] = useLocation()
  const stored = saved?.definition.kind === 'view' ? saved.definition : undefined
  const plot = useMemo(
    () => changed ?? stored?.plot ?? usualPlot(entries),
    [changed, stored, entries],
  )
  const definition = { kind: 'view', runs: ids, plot } as const
  const title = saved?.name ?? 'Comparison'
  const left = runs.data?.filter(({ status }) => isActive(status)).length ?? 0
  const overwrite = async ({ id }: Saved): Promise<void> => {
    await api.saved.update({ id, changes: { definition } })
    done(`Saved ${title}`, () =>
      api.saved.update({ id, changes: { definition: stored } }).then(() => setPlot(undefined)),
    )
  }
  return (
    <Stack>
      <ScreenHeader title={title} subtitle={runs.data && describeRuns(runs.data)}>
        <Button
          variant="default"
          leftSection={<IconDeviceFloppy size={17} />}
          disabled={saved ? !changed : entries.length === 0}
          onClick={() => (saved ? void attempt(() => overwrite(saved)) : setNaming(true))}
        >
          Save view
        </Button>
        {saved && <SavedMenu saved={{ ...saved, definition }} />}
      </ScreenHeader>
      {left > 0 && (
        <div>
          <Text
            size="sm"
            mb={4}
          >{`Runs still under way: ${grouped(left)}. They join the chart as they end.`}</Text>
          <Progress
            aria-label="Runs that have ended"
            animated
            value={100 * (1 - left / ids.length)}
          />
        </div>
      )}
      <Loaded query={runs}>
        {(all) =>
          entries.length > 0 ? (
            <Comparison
              projectId={projectId}
              runs={all}
              title={title}
              entries={entries}
              plot={plot}
              onChange={setPlot}
            />
          ) : (
            left === 0 && (
              <Empty>
                None of these runs has a result. Resume their experiment, or choose other runs.
              </Empty>
            )
          )
        }
      </Loaded>
      {naming && (
        <NameDialog
          title="Save this view"
          name=""
          onClose={() => setNaming(false)}
          onSave={async (name) =>
            navigate(`/views/${(await api.saved.create({ projectId, name, definition })).id}`)
          }
        />
      )}
    </Stack>
  )
}

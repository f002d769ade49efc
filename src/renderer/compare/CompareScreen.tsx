import { Button, Progress, Stack, Text } from '@mantine/core'
import { IconDeviceFloppy } from '@tabler/icons-react'
import { type ReactNode, useMemo, useState } from 'react'
import { useLocation } from 'wouter'
import { usualPlot } from '../../shared/compare/draw'
import type { Entry } from '../../shared/compare/facets'
import type { Plot } from '../../shared/compare/plot'
import { fromRanges } from '../../shared/compare/ranges'
import { notesOf } from '../../shared/comparison'
import { isActive, type SourcedRun } from '../../shared/records'
import type { Saved } from '../../shared/saved'
import { grouped } from '../../sim/base/math'
import { api } from '../api'
import { attempt, done } from '../changes'
import { Chart } from '../components/Chart'
import { Empty } from '../components/Empty'
import { Loaded } from '../components/Loaded'
import { Notes } from '../components/Notes'
import { Panel } from '../components/Panel'
import { ScreenHeader } from '../components/ScreenHeader'
import { FigureExport } from '../figure/FigureExport'
import { NameDialog } from '../project/NameDialog'
import { SavedMenu, WithSaved } from '../project/saved'
import { ComparedRuns } from './ComparedRuns'
import { Differences } from './Differences'
import { PlotControls } from './PlotControls'
import { TwoPlans } from './TwoPlans'
import { Unfair } from './Unfair'
import { useEntries, usePlot } from './usePlot'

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
  const missing = runs.filter(({ metrics, status }) => !metrics && !isActive(status)).length
  return `${grouped(runs.length)} runs of ${names.length > 3 ? `${names.length} experiments` : names.join(', ')}${missing > 0 ? `. Left out, as they have no result: ${grouped(missing)}` : ''}`
}

function CompareScreen({ projectId, ids, saved }: Props): ReactNode {
  const { runs, entries } = useEntries(ids)
  const [changed, setPlot] = useState<Plot>()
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
        {() =>
          entries.length > 0 ? (
            <Comparison
              projectId={projectId}
              ids={ids}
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

function Comparison({
  projectId,
  ids,
  title,
  entries,
  plot,
  onChange,
}: Props & {
  title: string
  entries: Entry[]
  plot: Plot
  onChange: (plot: Plot) => void
}): ReactNode {
  const { reading, figure, fault } = usePlot(entries, plot)
  const [inChart, setInChart] = useState<readonly string[]>([])
  const [inTable, setInTable] = useState<string>()
  const notes = useMemo(() => notesOf(entries.map(({ run }) => run)), [entries])
  const actions = figure && (
    <FigureExport
      source={{ runs: ids, plot }}
      title={`${title} ${reading!.metric.label}`}
      wide={plot.kind === 'layers'}
      projectId={projectId}
    />
  )
  return (
    <>
      {reading && <Unfair arrangement={reading} />}
      <Panel title="Chart" actions={actions}>
        <PlotControls entries={entries} reading={reading} plot={plot} onChange={onChange} />
        {fault && <Empty>{fault.message}</Empty>}
        {figure && <Chart figure={figure} plotHeight={230} marked={inTable} onHover={setInChart} />}
        {reading && <ComparedRuns reading={reading} marked={inChart} onHover={setInTable} />}
      </Panel>
      {reading && <Differences reading={reading} />}
      {reading && <TwoPlans entries={reading.entries} />}
      <Notes notes={notes} />
    </>
  )
}

import { Button, Progress, Stack, Text } from '@mantine/core'
import { IconDeviceFloppy } from '@tabler/icons-react'
import { type ReactNode, useMemo, useState } from 'react'
import { useLocation } from 'wouter'
import { chooseDefaultPlot } from '../../shared/compare/draw'
import { fromRanges } from '../../shared/compare/ranges'
import { getStatus, listFinished, type Row } from '../../shared/compare/row'
import { isActive } from '../../shared/records/records'
import { isSame } from '../../sim/base/same'
import { MOST_COMPARED, type Saved } from '../../shared/api/saved'
import { grouped } from '../../sim/base/math'
import { api } from '../api'
import { attempt } from '../changes'
import { Empty } from '../components/Empty'
import { Loaded } from '../components/Loaded'
import { ScreenHeader } from '../components/ScreenHeader'
import { ConflictAlert } from '../editing/ConflictAlert'
import { copySaved } from '../editing/targets'
import { UndoButtons } from '../editing/UndoButtons'
import { readTabAddress, type TabAddress } from '../experiment/ResultTabs'
import { NameDialog } from '../project/NameDialog'
import { SavedMenu, WithSaved } from '../project/saved'
import { findScreen } from '../undo'
import { Comparison } from './Comparison'
import { saveView } from './save-view'
import { useChartSettings } from './useChartSettings'
import { useRows } from './usePlot'

interface Props {
  readonly projectId: string
  readonly ids: string[]
  readonly saved?: Saved
  readonly address: TabAddress
}

export function AdHocComparison({
  projectId,
  ranges,
  tab,
}: {
  readonly projectId: string
  readonly ranges: string
  readonly tab: string | undefined
}): ReactNode {
  const ids = useMemo(() => fromRanges(ranges, MOST_COMPARED), [ranges])
  const address = readTabAddress(`/projects/${projectId}/compare/${ranges}`, tab)
  return <CompareScreen projectId={projectId} ids={ids} address={address} />
}

export function SavedView({
  id,
  tab,
}: {
  readonly id: string
  readonly tab: string | undefined
}): ReactNode {
  return (
    <WithSaved id={id}>
      {(saved) =>
        saved.definition.kind === 'view' && (
          <CompareScreen
            projectId={saved.projectId}
            ids={saved.definition.runs}
            saved={saved}
            address={readTabAddress(`/views/${id}`, tab)}
          />
        )
      }
    </WithSaved>
  )
}

function describeRows(rows: readonly Row[]): string {
  const names = [...new Set(rows.map(({ origin }) => origin.experiment.name))]
  return `${grouped(rows.length)} runs of ${names.length > 3 ? `${names.length} experiments` : names.join(', ')}`
}

function CompareScreen({ projectId, ids, saved, address }: Props): ReactNode {
  const { query, rows } = useRows(ids)
  const hasResults = listFinished(rows).length > 0
  const [naming, setNaming] = useState(false)
  const [, navigate] = useLocation()
  const stored = saved?.definition.kind === 'view' ? saved.definition.plot : undefined
  const usual = useMemo(() => stored ?? chooseDefaultPlot(rows), [stored, rows])
  const { plot, conflicts, change, resolve } = useChartSettings(
    findScreen(address.base),
    usual,
    saved !== undefined,
  )
  const definition = { kind: 'view', runs: ids, plot } as const
  const title = saved?.name ?? 'Comparison'
  const left = rows.map(getStatus).filter(isActive).length
  return (
    <Stack>
      <ScreenHeader title={title} subtitle={query.data && describeRows(rows)}>
        <UndoButtons />
        <Button
          variant="default"
          leftSection={<IconDeviceFloppy size={17} />}
          disabled={saved ? isSame(plot, stored) || conflicts.length > 0 : !hasResults}
          onClick={() => (saved ? void attempt(() => saveView(saved, plot)) : setNaming(true))}
        >
          Save view
        </Button>
        {saved && <SavedMenu saved={{ ...saved, definition }} />}
      </ScreenHeader>
      {saved && (
        <ConflictAlert
          kind="view"
          isSticky
          conflicts={conflicts}
          onChoose={(side) => {
            const chosen = resolve(side)
            return side === 'mine' && saveView(saved, chosen)
          }}
          both={[
            'Save mine as a copy',
            () => copySaved(saved, definition).then(() => resolve('theirs')),
          ]}
        />
      )}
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
      <Loaded query={query}>
        {() =>
          hasResults ? (
            <Comparison
              projectId={projectId}
              title={title}
              rows={rows}
              plot={plot}
              onChange={change}
              address={address}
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

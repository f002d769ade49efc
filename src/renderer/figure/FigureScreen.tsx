import { Button, Grid, Group, Stack, Text } from '@mantine/core'
import { type ReactNode, useEffect, useState, useSyncExternalStore } from 'react'
import { isActive } from '../../shared/records/records'
import { panelLetter, runsIn, type Saved, type Sheet } from '../../shared/api/saved'
import { attempt } from '../changes'
import { ViewCaveats } from '../compare/ChartCaveats'
import { Choose } from '../components/Choose'
import { Problem } from '../components/Problem'
import { ScreenHeader } from '../components/ScreenHeader'
import { Segments } from '../components/Segments'
import { ConflictAlert } from '../editing/ConflictAlert'
import { copySaved } from '../editing/targets'
import { UndoButtons } from '../editing/UndoButtons'
import { SavedMenu, WithSaved } from '../project/saved'
import { useRuns } from '../queries'
import { editFigure, endTyping, resolveConflict } from './edit-figure'
import { openFigure } from './open-figure'
import { PageControls } from './PageControls'
import { PanelTabs } from './PanelTabs'
import { Preview } from './Preview'
import { SaveAs } from './SaveAs'

const HEIGHTS = ['1', '1.2', '1.4', '1.6', '2', '2.5', '3']

export function FigureScreen({ id }: { readonly id: string }): ReactNode {
  return (
    <WithSaved id={id}>
      {(saved) =>
        saved.definition.kind === 'figure' && <Editor saved={saved} stored={saved.definition} />
      }
    </WithSaved>
  )
}

function Editor({ saved, stored }: { saved: Saved; stored: Sheet }): ReactNode {
  const [figure] = useState(() => openFigure(saved.id, stored))
  const { sheet, panel, conflicts, error } = useSyncExternalStore(figure.subscribe, figure.getState)
  useEffect(() => void figure.synchronise(), [figure, stored])
  const change = (fields: Partial<Sheet>): void => editFigure(figure, fields)
  const saveCopy = async (): Promise<void> => {
    await copySaved(saved, sheet)
    figure.resolve('theirs')
  }
  const { panels } = sheet
  const running = useRuns(runsIn(sheet)).data?.filter(({ status }) => isActive(status)).length
  return (
    <Stack onBlur={endTyping}>
      <ScreenHeader title={saved.name} subtitle="A figure. Changes are saved as you make them.">
        <UndoButtons />
        <SavedMenu saved={{ ...saved, definition: sheet }} />
      </ScreenHeader>
      <Problem title="The figure was not saved" error={error} />
      {error !== null && (
        <Group gap="xs">
          <Button size="xs" variant="default" onClick={() => void figure.synchronise()}>
            Try again
          </Button>
          <Button
            size="xs"
            variant="default"
            onClick={() => void attempt(() => copySaved(saved, sheet))}
          >
            Save mine as a copy
          </Button>
        </Group>
      )}
      <ConflictAlert
        kind="figure"
        isSticky
        conflicts={conflicts}
        onChoose={(side) => resolveConflict(figure, side)}
        both={['Save mine as a copy', saveCopy]}
      />
      <Grid gap="sm">
        <Grid.Col span="auto" miw={0}>
          <Stack gap="xs" pos="sticky" top={12}>
            <LayoutControls sheet={sheet} onChange={change} />
            <Preview sheet={sheet} version={running} />
            {panels.map(
              ({ source }, at) =>
                'runs' in source && (
                  <ViewCaveats
                    key={at}
                    view={source}
                    title={
                      panels.length > 1 ? `Before you use panel (${panelLetter(at)})` : undefined
                    }
                  />
                ),
            )}
            <SaveAs sheet={sheet} title={saved.name} />
            <Text size="xs" c="dimmed">
              Shown at its printed size. To add a panel from any chart, choose Export beside it.
            </Text>
          </Stack>
        </Grid.Col>
        <Grid.Col span="content" w={{ base: 300, xl: 400 }}>
          <PanelTabs
            panels={panels}
            index={panel}
            onOpen={(index) => figure.reveal(index)}
            onChange={(changed) => change({ panels: changed })}
          />
        </Grid.Col>
      </Grid>
    </Stack>
  )
}

/** The page's style and width, the plots' height, and how many panels stand in a row. */
function LayoutControls({
  sheet,
  onChange,
}: {
  readonly sheet: Sheet
  readonly onChange: (fields: Partial<Sheet>) => void
}): ReactNode {
  const mostAcross = Math.min(sheet.panels.length, 2 * sheet.columns)
  return (
    <Group gap="sm" align="end">
      <PageControls sheet={sheet} onChange={onChange} />
      <Choose
        label="Plot height, in"
        w={90}
        options={[...new Set([...HEIGHTS, String(sheet.plotInches)])]}
        value={String(sheet.plotInches)}
        onChange={(inches) => onChange({ plotInches: Number(inches) })}
      />
      {mostAcross > 1 && (
        <Segments
          label="Panels in a row"
          options={Array.from({ length: mostAcross }, (_, less) => [less + 1, String(less + 1)])}
          value={Math.min(sheet.across, mostAcross)}
          onChange={(across) => onChange({ across })}
        />
      )}
    </Group>
  )
}

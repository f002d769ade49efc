import { Grid, Group, Stack, Text } from '@mantine/core'
import { useStateHistory } from '@mantine/hooks'
import { IconArrowBackUp, IconArrowForwardUp } from '@tabler/icons-react'
import { useMutation } from '@tanstack/react-query'
import { type ReactNode, useEffect } from 'react'
import { isActive } from '../../shared/records/records'
import { panelLetter, runsIn, type Saved, type Sheet } from '../../shared/api/saved'
import { api } from '../api'
import { ViewCaveats } from '../compare/ChartCaveats'
import { Choose } from '../components/Choose'
import { IconButton } from '../components/IconButton'
import { Problem } from '../components/Problem'
import { ScreenHeader } from '../components/ScreenHeader'
import { Segments } from '../components/Segments'
import { SavedMenu, WithSaved } from '../project/saved'
import { queries, useRuns } from '../queries'
import { PageControls } from './PageControls'
import { PanelTabs } from './PanelTabs'
import { Preview } from './Preview'
import { SaveAs } from './SaveAs'

const HEIGHTS = ['1', '1.2', '1.4', '1.6', '2', '2.5', '3']

export function FigureScreen({ id }: { readonly id: string }): ReactNode {
  return (
    <WithSaved id={id}>
      {(saved) =>
        saved.definition.kind === 'figure' && <Editor saved={saved} first={saved.definition} />
      }
    </WithSaved>
  )
}

function Editor({ saved, first }: { saved: Saved; first: Sheet }): ReactNode {
  const [sheet, { set, back, forward }, { current, history }] = useStateHistory(first)
  // Every change is stored at once, in order.
  const { mutate: store, error } = useMutation({
    mutationFn: (definition: Sheet) => api.saved.update({ id: saved.id, changes: { definition } }),
    onSuccess: () => queries.invalidateQueries({ queryKey: ['saved', 'of'] }),
  })
  const touched = history.length > 1
  useEffect(() => {
    if (touched) store(sheet)
  }, [store, sheet, touched])
  const change = (fields: Partial<Sheet>): void => set({ ...sheet, ...fields })
  const { panels } = sheet
  const running = useRuns(runsIn(sheet)).data?.filter(({ status }) => isActive(status)).length
  return (
    <Stack>
      <ScreenHeader title={saved.name} subtitle="A figure. Changes are saved as you make them.">
        <IconButton
          label="Undo the last edit"
          icon={IconArrowBackUp}
          disabled={current === 0}
          onClick={() => back()}
        />
        <IconButton
          label="Redo"
          icon={IconArrowForwardUp}
          disabled={current === history.length - 1}
          onClick={() => forward()}
        />
        <SavedMenu saved={{ ...saved, definition: sheet }} />
      </ScreenHeader>
      <Problem title="The figure was not saved" error={error} />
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
          <PanelTabs panels={panels} onChange={(changed) => change({ panels: changed })} />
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

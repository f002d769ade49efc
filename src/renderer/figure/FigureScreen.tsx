import { Grid, Group, Stack, Tabs, Text } from '@mantine/core'
import { useStateHistory } from '@mantine/hooks'
import {
  IconArrowBackUp,
  IconArrowForwardUp,
  IconArrowLeft,
  IconArrowRight,
  IconCopy,
  IconTrash,
} from '@tabler/icons-react'
import { useMutation } from '@tanstack/react-query'
import { type ReactNode, useEffect, useState } from 'react'
import { isActive } from '../../shared/api/records'
import { MOST_PANELS, panelLetter, runsIn, type Saved, type Sheet } from '../../shared/api/saved'
import { api } from '../api'
import { ViewCaveats } from '../compare/ChartCaveats'
import { Choose } from '../components/Choose'
import { IconButton } from '../components/IconButton'
import { Panel } from '../components/Panel'
import { Problem } from '../components/Problem'
import { ScreenHeader } from '../components/ScreenHeader'
import { Segments } from '../components/Segments'
import { SavedMenu, WithSaved } from '../project/saved'
import { queries, useRuns } from '../queries'
import { swapped } from './NameList'
import { PageControls } from './PageControls'
import { PanelEditor } from './PanelEditor'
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
  const [wanted, choose] = useState(panels.length - 1)
  const index = Math.min(wanted, panels.length - 1)
  const setPanels = (changed: Sheet['panels'], chosen: number): void => {
    change({ panels: changed })
    choose(chosen)
  }
  const running = useRuns(runsIn(sheet)).data?.filter(({ status }) => isActive(status)).length
  const mostAcross = Math.min(panels.length, 2 * sheet.columns)
  const tools = (
    <Group gap={0}>
      <IconButton
        label="Move the panel back"
        icon={IconArrowLeft}
        disabled={index === 0}
        onClick={() => setPanels(swapped(panels, index, index - 1), index - 1)}
      />
      <IconButton
        label="Move the panel on"
        icon={IconArrowRight}
        disabled={index === panels.length - 1}
        onClick={() => setPanels(swapped(panels, index, index + 1), index + 1)}
      />
      <IconButton
        label="Add a copy of the panel"
        icon={IconCopy}
        disabled={panels.length === MOST_PANELS}
        onClick={() => setPanels([...panels, panels[index]!], panels.length)}
      />
      <IconButton
        label="Remove the panel"
        icon={IconTrash}
        disabled={panels.length === 1}
        onClick={() => setPanels(panels.toSpliced(index, 1), index)}
      />
    </Group>
  )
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
            <Group gap="sm" align="end">
              <PageControls sheet={sheet} onChange={change} />
              <Choose
                label="Plot height, in"
                w={90}
                options={[...new Set([...HEIGHTS, String(sheet.plotInches)])]}
                value={String(sheet.plotInches)}
                onChange={(inches) => change({ plotInches: Number(inches) })}
              />
              {mostAcross > 1 && (
                <Segments
                  label="Panels in a row"
                  options={Array.from({ length: mostAcross }, (_, less) => [
                    less + 1,
                    String(less + 1),
                  ])}
                  value={Math.min(sheet.across, mostAcross)}
                  onChange={(across) => change({ across })}
                />
              )}
            </Group>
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
          <Panel title="Panel" actions={tools}>
            <Tabs value={String(index)} onChange={(value) => choose(Number(value))}>
              <Tabs.List mb="xs" display={panels.length > 1 ? undefined : 'none'}>
                {panels.map((_, at) => (
                  <Tabs.Tab
                    key={at}
                    value={String(at)}
                    px="xs"
                    py={4}
                  >{`(${panelLetter(at)})`}</Tabs.Tab>
                ))}
              </Tabs.List>
              <Tabs.Panel value={String(index)}>
                <Stack gap="xs">
                  <PanelEditor
                    key={index}
                    panel={panels[index]!}
                    onChange={(panel) => change({ panels: panels.with(index, panel) })}
                  />
                </Stack>
              </Tabs.Panel>
            </Tabs>
          </Panel>
        </Grid.Col>
      </Grid>
    </Stack>
  )
}

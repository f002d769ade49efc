import { Group, Stack, Tabs } from '@mantine/core'
import { IconArrowLeft, IconArrowRight, IconCopy, IconTrash } from '@tabler/icons-react'
import type { ReactNode } from 'react'
import { MOST_PANELS, panelLetter, type Sheet } from '../../shared/api/saved'
import { IconButton } from '../components/IconButton'
import { Panel } from '../components/Panel'
import { swapItems } from './NameList'
import { PanelEditor } from './PanelEditor'

interface Props {
  readonly panels: Sheet['panels']
  /** That of the open panel. */
  readonly index: number
  readonly onOpen: (index: number) => void
  readonly onChange: (panels: Sheet['panels']) => void
}

/** A tab for each panel of a figure, with buttons to move, copy and remove the open one. */
export function PanelTabs({ panels, index, onOpen, onChange }: Props): ReactNode {
  const setPanels = (changed: Sheet['panels'], chosen: number): void => {
    onChange(changed)
    onOpen(Math.min(chosen, changed.length - 1))
  }
  const tools = (
    <Group gap={0}>
      <IconButton
        label="Move the panel back"
        icon={IconArrowLeft}
        disabled={index === 0}
        onClick={() => setPanels(swapItems(panels, index, index - 1), index - 1)}
      />
      <IconButton
        label="Move the panel on"
        icon={IconArrowRight}
        disabled={index === panels.length - 1}
        onClick={() => setPanels(swapItems(panels, index, index + 1), index + 1)}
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
    <Panel title="Panel" actions={tools}>
      <Tabs value={String(index)} onChange={(value) => onOpen(Number(value))}>
        <Tabs.List mb="xs" display={panels.length > 1 ? undefined : 'none'}>
          {panels.map((_, at) => (
            <Tabs.Tab key={at} value={String(at)} px="xs" py={4}>{`(${panelLetter(at)})`}</Tabs.Tab>
          ))}
        </Tabs.List>
        <Tabs.Panel value={String(index)}>
          <Stack gap="xs">
            <PanelEditor
              key={index}
              panel={panels[index]!}
              onChange={(panel) => onChange(panels.with(index, panel))}
            />
          </Stack>
        </Tabs.Panel>
      </Tabs>
    </Panel>
  )
}

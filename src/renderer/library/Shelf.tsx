import { Button, FileButton, Group, Text } from '@mantine/core'
import { type ReactNode, useRef } from 'react'
import { Empty } from '../components/Empty'
import { type Choice, MoreMenu } from '../components/MoreMenu'
import { Panel } from '../components/Panel'
import type { FileKind } from './recognise'
import { useTakeFiles } from './useTakeFiles'

export interface ShelfItem {
  readonly key: string
  readonly name: string
  readonly about: string
  readonly choices: readonly Choice[]
}

interface Props {
  readonly title: string
  /** What a picked file is read as, if its content does not tell. */
  readonly kind: FileKind
  readonly items: readonly ShelfItem[]
  readonly empty: string
}

/** The library's items of one kind. */
export function Shelf({ title, kind, items, empty }: Props): ReactNode {
  const takeFiles = useTakeFiles()
  const emptyInput = useRef<() => void>(null)
  const pick = (files: File[]): void => {
    // A browser reports no change if the input still has the file that is picked.
    emptyInput.current?.()
    void takeFiles(files, kind)
  }
  const add = (
    <FileButton
      multiple
      resetRef={emptyInput}
      inputProps={{ 'aria-label': `Files of ${title}` }}
      onChange={pick}
    >
      {(props) => (
        <Button {...props} size="xs" variant="light">
          {`Add ${title.toLowerCase()}`}
        </Button>
      )}
    </FileButton>
  )
  return (
    <Panel title={title} actions={add}>
      {items.length === 0 && <Empty>{empty}</Empty>}
      {items.map(({ key, name, about, choices }) => (
        <Group key={key} wrap="nowrap" justify="space-between" className="wraps">
          <div>
            <Text size="sm" fw={550}>
              {name}
            </Text>
            <Text size="xs" c="dimmed">
              {about}
            </Text>
          </div>
          <MoreMenu name={name} choices={choices} />
        </Group>
      ))}
    </Panel>
  )
}

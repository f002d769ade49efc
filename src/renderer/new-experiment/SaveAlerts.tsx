import { Alert, Button, Code, Group, Modal, SimpleGrid, Stack, Text } from '@mantine/core'
import { useWindowEvent } from '@mantine/hooks'
import { type ReactNode, useState, useSyncExternalStore } from 'react'
import { attempt } from '../changes'
import { saveFile } from '../files'
import type { OpenDraft } from './open-draft'

/** Says when a draft could not be stored, or when another tab has changed it too. */
export function SaveAlerts({ open }: { readonly open: OpenDraft }): ReactNode {
  const { document, saver } = open
  const { failure, conflict } = useSyncExternalStore(saver.subscribe, saver.read)
  useWindowEvent('beforeunload', (event) => failure && event.preventDefault())
  const download = (): void => saveFile(new Blob([document.read().text]), 'experiment', 'yaml')
  if (!failure) return conflict && <Conflict open={open} theirs={conflict.theirs} />
  return (
    <Alert color="red" title="Your last changes are not stored">
      <Group gap="xs">
        <Text size="sm" flex={1}>
          {failure}
        </Text>
        <Button size="xs" variant="default" onClick={saver.save}>
          Try again
        </Button>
        <Button size="xs" variant="default" onClick={download}>
          Save them to a file
        </Button>
      </Group>
    </Alert>
  )
}

function Conflict({ open, theirs }: { open: OpenDraft; theirs: string }): ReactNode {
  const [showsBoth, setShowsBoth] = useState(false)
  const versions = { 'This tab': open.document.read().text, 'The other tab': theirs }
  const keep = (choice: 'mine' | 'theirs', label: string): ReactNode => (
    <Button
      size="xs"
      variant="default"
      onClick={() => void attempt(() => open.saver.resolve(choice))}
    >
      {label}
    </Button>
  )
  return (
    <Alert color="orange" title="This draft was changed in another tab">
      <Group gap="xs">
        <Text size="sm" flex={1}>
          Both versions are stored. The one that you do not choose stays under Drafts.
        </Text>
        <Button size="xs" variant="default" onClick={() => setShowsBoth(true)}>
          Show both
        </Button>
        {keep('mine', 'Keep this version')}
        {keep('theirs', 'Take the other version')}
      </Group>
      <Modal opened={showsBoth} title="Two versions" size="xl" onClose={() => setShowsBoth(false)}>
        <SimpleGrid cols={2}>
          {Object.entries(versions).map(([title, text]) => (
            <Stack key={title} gap={4} component="section" aria-label={title}>
              <Text size="sm" fw={600}>
                {title}
              </Text>
              <Code block className="wraps" style={{ whiteSpace: 'pre-wrap' }}>
                {text}
              </Code>
            </Stack>
          ))}
        </SimpleGrid>
      </Modal>
    </Alert>
  )
}

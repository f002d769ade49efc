import { Button, Group, Modal, Text, TextInput } from '@mantine/core'
import { IconSearch } from '@tabler/icons-react'
import { type ReactNode, useState } from 'react'
import type { Labels } from '../../shared/records/labels'
import { api } from '../api'
import { attempt, say } from '../changes'
import { Segments } from '../components/Segments'

export interface Shelf {
  readonly search: string
  readonly state: Labels['state']
}

export const USUAL_SHELF: Shelf = { search: '', state: 'active' }

export function hasWords(search: string, texts: readonly string[]): boolean {
  const all = texts.join(' ').toLowerCase()
  return search
    .toLowerCase()
    .split(/\s+/)
    .every((word) => all.includes(word))
}

export function nothingOn({ search, state }: Shelf): string | undefined {
  if (search) return 'Nothing here has all of those words.'
  return { active: undefined, archived: 'Nothing is archived.', deleted: 'The trash is empty.' }[
    state
  ]
}

/** Searches a list, and picks what is active, archived or in the trash. */
export function Shelves({
  shelf,
  onChange,
  children,
}: {
  readonly shelf: Shelf
  readonly onChange: (shelf: Shelf) => void
  readonly children?: ReactNode
}): ReactNode {
  const [asking, setAsking] = useState(false)
  const empty = async (): Promise<void> => {
    setAsking(false)
    const kept = await api.projects.emptyTrash()
    if (kept > 0) say(`Experiments that stay, as a view or a figure shows them: ${kept}.`)
  }
  return (
    <Group gap="xs">
      <TextInput
        size="xs"
        w={280}
        maxLength={200}
        aria-label="Search"
        placeholder="Search names, tags and notes"
        leftSection={<IconSearch size={15} />}
        value={shelf.search}
        onChange={({ target }) => onChange({ ...shelf, search: target.value })}
      />
      <Segments<Shelf['state']>
        label="Show"
        bare
        options={[
          ['active', 'Active'],
          ['archived', 'Archived'],
          ['deleted', 'Trash'],
        ]}
        value={shelf.state}
        onChange={(state) => onChange({ ...shelf, state })}
      />
      {shelf.state === 'deleted' && (
        <Button size="xs" variant="default" onClick={() => setAsking(true)}>
          Empty the trash
        </Button>
      )}
      {children}
      <Modal opened={asking} onClose={() => setAsking(false)} title="Empty the trash?">
        <Text size="sm">
          This removes every deleted project, experiment, view and figure, of all projects. It
          cannot be undone.
        </Text>
        <Group justify="end" mt="md">
          <Button color="red.9" onClick={() => void attempt(empty)}>
            Remove them for good
          </Button>
        </Group>
      </Modal>
    </Group>
  )
}

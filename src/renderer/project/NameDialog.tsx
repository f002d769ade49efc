import { Button, Group, Modal, Stack, TextInput } from '@mantine/core'
import { useMutation } from '@tanstack/react-query'
import { type ReactNode, useState } from 'react'
import { Problem } from '../components/Problem'
import { refresh } from '../queries'

interface Props {
  readonly title: string
  readonly name: string
  readonly onSave: (name: string) => Promise<unknown>
  readonly onClose: () => void
  /** More fields. */
  readonly children?: ReactNode
}

export function NameDialog({ title, name: before, onSave, onClose, children }: Props): ReactNode {
  const [name, setName] = useState(before)
  const save = useMutation({ mutationFn: () => onSave(name).then(refresh), onSuccess: onClose })
  return (
    <Modal opened onClose={onClose} title={title} size="lg" closeOnClickOutside={false}>
      <form
        onSubmit={(event) => {
          event.preventDefault()
          save.mutate()
        }}
      >
        <Stack gap="sm">
          <TextInput
            label="Name"
            data-autofocus
            maxLength={200}
            value={name}
            onChange={({ target }) => setName(target.value)}
          />
          {children}
          <Problem error={save.error} />
          <Group justify="end">
            <Button type="submit" disabled={!name.trim()} loading={save.isPending}>
              Save
            </Button>
          </Group>
        </Stack>
      </form>
    </Modal>
  )
}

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

/** Asks for a name. */
export function NameDialog({ name: before, onSave, ...props }: Props): ReactNode {
  const [name, setName] = useState(before)
  return (
    <NameForm
      {...props}
      name={name}
      onChange={setName}
      onSave={() => onSave(name).then(() => true)}
    />
  )
}

interface FormProps extends Omit<Props, 'onSave'> {
  /** Whether something must be settled before saving. */
  readonly isBlocked?: boolean
  /** Whether it holds typing that a stray Escape must not throw away. */
  readonly hasNewText?: boolean
  readonly onChange: (name: string) => void
  /** Returns whether it was saved, and so may close. */
  readonly onSave: () => Promise<boolean>
}

/** The same dialog, for a caller that holds the name. */
export function NameForm({
  title,
  name,
  isBlocked,
  hasNewText,
  onChange,
  onSave,
  onClose,
  children,
}: FormProps): ReactNode {
  const save = useMutation({
    async mutationFn() {
      const isSaved = await onSave()
      await refresh()
      if (isSaved) onClose()
    },
  })
  return (
    <Modal
      opened
      onClose={onClose}
      title={title}
      size="lg"
      closeOnClickOutside={false}
      closeOnEscape={!hasNewText}
    >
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
            onChange={({ target }) => onChange(target.value)}
          />
          {children}
          <Problem error={save.error} />
          <Group justify="end">
            <Button type="submit" disabled={!name.trim() || isBlocked} loading={save.isPending}>
              Save
            </Button>
          </Group>
        </Stack>
      </form>
    </Modal>
  )
}

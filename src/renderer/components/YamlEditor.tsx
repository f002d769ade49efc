import { Button, Group, Modal, Stack, Text } from '@mantine/core'
import { useWindowEvent } from '@mantine/hooks'
import { useMutation } from '@tanstack/react-query'
import { lazy, type ReactNode, Suspense, useState } from 'react'
import { saveFile } from '../files'
import { Problem } from './Problem'
import { type Check, describeFault, useVerdict } from './useVerdict'

const YamlPane = lazy(() => import('./YamlPane'))

/** The edits of dialogs that Back or a shortcut has taken away. They are there when the dialog opens again. */
const unsaved = new Map<string, string>()

interface Props {
  readonly name: string
  readonly text: string
  readonly label: string
  /** The button that calls `onUse`. */
  readonly action: string
  readonly check: Check
  readonly onUse: (file: File) => Promise<unknown>
  readonly onClose: () => void
}

export function YamlEditor({
  name,
  text: original,
  label,
  action,
  check,
  onUse,
  onClose: leave,
}: Props): ReactNode {
  const key = [label, name, original].join('\0')
  const [text, showText] = useState(unsaved.get(key) ?? original)
  const setText = (typed: string): void => {
    unsaved.set(key, typed)
    showText(typed)
  }
  const onClose = (): void => {
    unsaved.delete(key)
    leave()
  }
  const verdict = useVerdict(text, check)
  const use = useMutation({
    mutationFn: () => onUse(new File([text], `${name.replace(/:.*/s, '')}.yaml`)),
    onSuccess: onClose,
  })
  const fault = describeFault(verdict)
  const untouched = text === original
  useWindowEvent('beforeunload', (event) => untouched || event.preventDefault())
  return (
    // A stray click or key must not throw edits away.
    <Modal
      opened
      title={`Edit ${name}`}
      size="min(1200px, 94vw)"
      onClose={onClose}
      closeOnEscape={untouched}
      closeOnClickOutside={untouched}
      withCloseButton={untouched}
    >
      <Stack gap="sm">
        <Suspense>
          <YamlPane label={label} text={text} height="56vh" verdict={verdict} onChange={setText} />
        </Suspense>
        <Problem error={fault ?? use.error} />
        {verdict.totals && (
          <Text size="sm" c="dimmed">
            {verdict.totals}
          </Text>
        )}
        <Group justify="flex-end" gap="xs">
          <Button variant="subtle" color="gray" onClick={onClose}>
            {untouched ? 'Close' : 'Discard changes'}
          </Button>
          <Button variant="default" onClick={() => saveFile(new Blob([text]), name, 'yaml')}>
            Save to a file
          </Button>
          <Button disabled={fault !== null} loading={use.isPending} onClick={() => use.mutate()}>
            {action}
          </Button>
        </Group>
      </Stack>
    </Modal>
  )
}

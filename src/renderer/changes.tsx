import { Button, Group, Text } from '@mantine/core'
import { notifications } from '@mantine/notifications'
import { errorMessage } from '../sim/base/errors'
import { refresh } from './queries'

interface Change {
  readonly id: string
  readonly undo: () => Promise<unknown>
}

const history: Change[] = []
let count = 0

export function say(message: string, color?: string): void {
  notifications.show({ message, color, className: 'wraps', autoClose: color ? 12_000 : 4000 })
}

/** Does something that has no place of its own to show a fault in. */
export async function attempt(work: () => Promise<unknown>): Promise<void> {
  try {
    await work()
  } catch (error) {
    say(errorMessage(error), 'red')
  }
  await refresh()
}

/** Takes back one change or, by default, the last. */
export function undo(change = history.at(-1)): void {
  if (!change || !history.includes(change)) return say('There is nothing to undo.')
  history.splice(history.indexOf(change), 1)
  notifications.hide(change.id)
  void attempt(change.undo)
}

/** Says what was just done, and offers the way back. */
export function done(message: string, back: Change['undo']): void {
  const change = { id: `change ${count++}`, undo: back }
  history.push(change)
  notifications.clean()
  notifications.show({
    id: change.id,
    autoClose: 8000,
    message: (
      <Group justify="space-between" wrap="nowrap">
        <Text size="sm" c="var(--mantine-color-text)" className="wraps" lineClamp={3}>
          {message}
        </Text>
        <Button size="compact-sm" variant="light" flex="none" onClick={() => undo(change)}>
          Undo
        </Button>
      </Group>
    ),
  })
}

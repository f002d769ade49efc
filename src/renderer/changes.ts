import { notifications } from '@mantine/notifications'
import { errorMessage } from '../sim/base/errors'
import { refresh } from './queries'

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

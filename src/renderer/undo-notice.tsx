import { Button, Group, Text } from '@mantine/core'
import { notifications } from '@mantine/notifications'

interface Offer {
  readonly label: string
  /** The change that it acts on. */
  readonly subject: object
  readonly act: () => void
}

let shown: { readonly id: string; readonly offer: Offer | undefined } | undefined

/** Hides the notification if its button acts on one of these changes, which have left the history. */
export function withdrawOffer(subjects: readonly object[]): void {
  if (shown?.offer && subjects.includes(shown.offer.subject)) notifications.hide(shown.id)
}

/** Says what was done, undone or redone, in place of the last such notification. Its button works on any screen. */
export function showUndoNotice(message: string, offer?: Offer, color?: string): void {
  if (shown) notifications.hide(shown.id)
  let isTaken = false
  // The button stays while the notification fades, where a double click would reach it twice.
  const take = (): void => {
    if (isTaken) return
    isTaken = true
    notifications.hide(id)
    offer?.act()
  }
  const id = notifications.show({
    color,
    autoClose: color ? 12_000 : offer ? 8000 : 4000,
    message: (
      <Group justify="space-between" wrap="nowrap">
        <Text size="sm" c="var(--mantine-color-text)" className="wraps" lineClamp={6}>
          {message}
        </Text>
        {offer && (
          <Button size="compact-sm" variant="light" flex="none" onClick={take}>
            {offer.label}
          </Button>
        )}
      </Group>
    ),
  })
  shown = { id, offer }
}

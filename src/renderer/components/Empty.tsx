import { Stack, Text } from '@mantine/core'
import type { ReactNode } from 'react'

/** In the place of an empty list: what to do next, and any button that does it. */
export function Empty({
  children,
  action,
}: {
  readonly children: string
  readonly action?: ReactNode
}): ReactNode {
  return (
    <Stack align="center" p="xl" gap="sm">
      <Text c="dimmed" ta="center" maw={560}>
        {children}
      </Text>
      {action}
    </Stack>
  )
}

import { Box, Group, Text, Title } from '@mantine/core'
import type { ReactNode } from 'react'

interface Props {
  readonly title: string
  readonly subtitle: ReactNode
  /** The screen's actions. */
  readonly children?: ReactNode
}

export function ScreenHeader({ title, subtitle, children }: Props): ReactNode {
  return (
    <Group justify="space-between" align="flex-start" wrap="nowrap">
      <Box miw={0}>
        <Title order={1} lineClamp={2} title={title}>
          {title}
        </Title>
        <Text c="dimmed" size="sm" className="wraps">
          {subtitle}
        </Text>
      </Box>
      <Group gap="xs" wrap="nowrap" flex="none">
        {children}
      </Group>
    </Group>
  )
}

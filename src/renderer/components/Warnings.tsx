import { Alert, List } from '@mantine/core'
import { IconAlertTriangle } from '@tabler/icons-react'
import type { ReactNode } from 'react'

interface Props {
  readonly title: string
  readonly warnings: readonly string[]
  /** What can be done about them. */
  readonly children?: ReactNode
}

export function Warnings({ title, warnings, children }: Props): ReactNode {
  if (warnings.length === 0) return null
  return (
    <Alert
      color="yellow"
      p="xs"
      icon={<IconAlertTriangle size={18} />}
      title={title}
      styles={{ title: { color: 'var(--mantine-color-text)' } }}
    >
      <List size="sm" className="wraps">
        {warnings.map((warning) => (
          <List.Item key={warning}>{warning}</List.Item>
        ))}
      </List>
      {children}
    </Alert>
  )
}

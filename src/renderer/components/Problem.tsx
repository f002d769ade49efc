import { Alert } from '@mantine/core'
import { IconAlertTriangle } from '@tabler/icons-react'
import type { ReactNode } from 'react'

interface Props {
  readonly error: Error | string | null
  readonly title?: string
}

export function Problem({ error, title }: Props): ReactNode {
  if (!error) return null
  return (
    <Alert
      color="red"
      title={title}
      icon={<IconAlertTriangle size={18} />}
      style={{ overflowWrap: 'anywhere' }}
    >
      {typeof error === 'string' ? error : error.message}
    </Alert>
  )
}

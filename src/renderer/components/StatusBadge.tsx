import { Badge } from '@mantine/core'
import type { ReactNode } from 'react'
import type { RunStatus } from '../../shared/records/records'

const COLORS: Record<RunStatus, string> = {
  queued: 'gray',
  running: 'ocean',
  done: 'teal',
  refused: 'red',
  failed: 'red',
  cancelled: 'gray',
  interrupted: 'orange',
  damaged: 'red',
}

export function StatusBadge({ status }: { readonly status: RunStatus }): ReactNode {
  return (
    <Badge color={COLORS[status]} variant="light" size="sm" miw="max-content">
      {status}
    </Badge>
  )
}

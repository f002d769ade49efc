import { Alert, List } from '@mantine/core'
import { IconScale } from '@tabler/icons-react'
import { type ReactNode, useMemo } from 'react'
import type { Arrangement } from '../../shared/compare/arrange'
import { unfairness } from '../../shared/compare/fairness'

export function Unfair({ arrangement }: { readonly arrangement: Arrangement }): ReactNode {
  const warnings = useMemo(() => unfairness(arrangement), [arrangement])
  if (warnings.length === 0) return null
  return (
    <Alert
      color="yellow"
      p="sm"
      icon={<IconScale size={18} />}
      title="This comparison is not like for like"
      styles={{ title: { color: 'var(--mantine-color-text)' } }}
    >
      <List size="sm" className="wraps">
        {warnings.map((warning) => (
          <List.Item key={warning}>{warning}</List.Item>
        ))}
      </List>
    </Alert>
  )
}

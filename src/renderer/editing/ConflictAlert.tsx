import { Alert, Button, Group, Text } from '@mantine/core'
import { IconAlertTriangle } from '@tabler/icons-react'
import { type ReactNode, useState } from 'react'
import type { Conflict, Side } from '../../shared/api/merge'
import { attempt } from '../changes'
import type { Choice } from '../components/MoreMenu'
import { describeConflict } from './field-names'

interface Props {
  /** Such as `figure`. */
  readonly kind: string
  readonly conflicts: readonly Conflict[]
  readonly onChoose: (side: Side) => unknown
  /** A way to keep both sides. */
  readonly both?: Choice | undefined
  readonly isSticky?: boolean
}

/** Shows the fields that were changed both here and elsewhere, and asks which side is to hold. */
export function ConflictAlert({ kind, conflicts, onChoose, both, isSticky }: Props): ReactNode {
  const [isBusy, setBusy] = useState(false)
  if (conflicts.length === 0) return null
  const choices: Choice[] = [
    ['Keep mine', () => onChoose('mine')],
    ['Take theirs', () => onChoose('theirs')],
    ...(both ? [both] : []),
  ]
  const choose = (act: Choice[1]): void => {
    setBusy(true)
    void attempt(async () => await act()).finally(() => setBusy(false))
  }
  return (
    <Alert
      color="orange"
      // It stays in sight while a field far down the screen is edited.
      style={isSticky ? { position: 'sticky', top: 8, zIndex: 10 } : undefined}
      title={`This ${kind} was also changed elsewhere, and your change is not saved yet`}
      icon={<IconAlertTriangle size={18} />}
    >
      {conflicts.map((conflict, index) => (
        <Text key={index} size="sm" className="wraps" style={{ whiteSpace: 'pre-line' }}>
          {describeConflict(conflict)}
        </Text>
      ))}
      <Group gap="xs" mt="xs">
        {choices.map(([label, act]) => (
          <Button
            key={label}
            size="xs"
            variant="default"
            disabled={isBusy}
            onClick={() => choose(act)}
          >
            {label}
          </Button>
        ))}
        <Text size="xs">Changes to anything else are kept from both.</Text>
      </Group>
    </Alert>
  )
}

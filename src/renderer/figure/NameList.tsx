import { Group, Input, Stack, Text, TextInput } from '@mantine/core'
import { IconArrowDown, IconArrowUp, IconEye, IconEyeOff } from '@tabler/icons-react'
import type { ReactNode } from 'react'
import { type Edits, sortByOrder, type Named } from '../../shared/figure/edits'
import { IconButton } from '../components/IconButton'

const LISTED = 40

interface Props {
  readonly label: string
  readonly names: readonly Named[]
  /** Left out, the order is fixed. */
  readonly order?: 'seriesOrder' | 'categoryOrder' | undefined
  readonly edits: Edits
  readonly onChange: (change: Edits) => void
}

export function swapItems<T>(items: readonly T[], a: number, b: number): T[] {
  return items.with(a, items[b]!).with(b, items[a]!)
}

/** Renames, orders and hides series or categories. */
export function NameList({ label, names, order, edits, onChange }: Props): ReactNode {
  if (names.length === 0) return null
  const byId = new Map(names.map(({ id, name }) => [id, name]))
  const sorted = sortByOrder([...byId.keys()], (id) => id, order && edits[order])
  const given = new Map(Object.entries(edits.names ?? {}))
  const hidden = edits.hidden ?? []
  const listed = sorted.slice(0, LISTED).map((id) => ({ id, name: byId.get(id)! }))
  return (
    <Stack gap={4} role="group" aria-label={label}>
      <Input.Label size="xs" labelElement="div">
        {label}
      </Input.Label>
      {listed.map(({ id, name }, index) => (
        <Group key={id} gap={0} wrap="nowrap">
          <TextInput
            size="xs"
            flex={1}
            aria-label={`Label of ${name}`}
            placeholder={name}
            maxLength={300}
            value={given.get(id) ?? ''}
            onChange={({ target }) => onChange({ names: { ...edits.names, [id]: target.value } })}
          />
          {order && (
            <>
              <IconButton
                label={`Move ${name} up`}
                icon={IconArrowUp}
                disabled={index === 0}
                onClick={() => onChange({ [order]: swapItems(sorted, index, index - 1) })}
              />
              <IconButton
                label={`Move ${name} down`}
                icon={IconArrowDown}
                disabled={index === sorted.length - 1}
                onClick={() => onChange({ [order]: swapItems(sorted, index, index + 1) })}
              />
            </>
          )}
          {order === 'seriesOrder' &&
            (hidden.includes(id) ? (
              <IconButton
                label={`Show ${name}`}
                icon={IconEyeOff}
                onClick={() => onChange({ hidden: hidden.filter((each) => each !== id) })}
              />
            ) : (
              <IconButton
                label={`Hide ${name}`}
                icon={IconEye}
                onClick={() => onChange({ hidden: [...hidden, id] })}
              />
            ))}
        </Group>
      ))}
      {sorted.length > LISTED && (
        <Text size="xs" c="dimmed">{`Only the first ${LISTED} can be changed.`}</Text>
      )}
    </Stack>
  )
}

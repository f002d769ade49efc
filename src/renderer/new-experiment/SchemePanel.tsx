import { Checkbox, Group, Stack, Text } from '@mantine/core'
import type { ReactNode } from 'react'
import type { Catalog } from '../../shared/records'
import { Panel } from '../components/Panel'

interface Props {
  readonly catalog: Catalog
  readonly schemes: string[]
  readonly onChange: (schemes: string[]) => void
}

export function SchemePanel({ catalog, schemes, onChange }: Props): ReactNode {
  return (
    <Panel title="Schemes">
      <Checkbox.Group value={schemes} onChange={onChange} aria-label="Schemes">
        <Stack gap="xs">
          {catalog.schemes.map(({ name, description, citation }) => (
            <Checkbox.Card
              key={name}
              value={name}
              className="choice"
              aria-label={name}
              title={citation ?? undefined}
            >
              <Group wrap="nowrap" gap="sm">
                <Checkbox.Indicator />
                <div>
                  <Text size="sm" fw={600}>
                    {name}
                  </Text>
                  <Text size="xs" c="dimmed">
                    {description}
                  </Text>
                </div>
              </Group>
            </Checkbox.Card>
          ))}
        </Stack>
      </Checkbox.Group>
    </Panel>
  )
}

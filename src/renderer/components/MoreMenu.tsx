import { ActionIcon, Menu } from '@mantine/core'
import { IconDots } from '@tabler/icons-react'
import type { ReactNode } from 'react'
import { attempt } from '../changes'

export type Choice = readonly [label: string, act: () => unknown]

/** What can be done with a thing of this name. */
export function MoreMenu({
  name,
  choices,
}: {
  readonly name: string
  readonly choices: readonly Choice[]
}): ReactNode {
  return (
    <Menu position="bottom-end" withInitialFocusPlaceholder={false}>
      <Menu.Target>
        <ActionIcon variant="subtle" color="gray" aria-label={`Actions for ${name}`}>
          <IconDots size={18} />
        </ActionIcon>
      </Menu.Target>
      <Menu.Dropdown maw={360} mah={420} style={{ overflowY: 'auto' }}>
        {choices.map(([label, act]) => (
          <Menu.Item
            key={label}
            className="wraps"
            onClick={() => void attempt(async () => await act())}
          >
            {label}
          </Menu.Item>
        ))}
      </Menu.Dropdown>
    </Menu>
  )
}

import { ActionIcon } from '@mantine/core'
import type { Icon } from '@tabler/icons-react'
import type { ReactNode } from 'react'

interface Props {
  readonly label: string
  readonly icon: Icon
  readonly disabled?: boolean
  readonly onClick: () => void
}

export function IconButton({ label, icon: Drawn, ...props }: Props): ReactNode {
  return (
    <ActionIcon
      variant="subtle"
      color="gray"
      bg={props.disabled ? 'none' : undefined}
      aria-label={label}
      title={label}
      {...props}
    >
      <Drawn size={16} />
    </ActionIcon>
  )
}

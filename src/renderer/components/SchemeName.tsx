import { Box } from '@mantine/core'
import type { ReactNode } from 'react'

interface Props {
  readonly name: string
  readonly color: string | undefined
  /** In a row of fixed height. */
  readonly oneLine?: boolean
}

/** A scheme's name beside the colour that it has in every chart. */
export function SchemeName({ name, color, oneLine }: Props): ReactNode {
  return (
    <span
      style={
        oneLine
          ? undefined
          : { whiteSpace: 'normal', overflowWrap: name.length > 24 ? 'anywhere' : 'break-word' }
      }
    >
      <Box component="span" display="inline-block" w={10} h={10} mr={6} bg={color} bdrs={2} />
      {name}
    </span>
  )
}

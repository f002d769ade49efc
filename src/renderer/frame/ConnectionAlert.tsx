import { Alert, Button, Group, Text } from '@mantine/core'
import { type ReactNode, useEffect, useState } from 'react'
import { disconnected } from '../api'
import type { LostConnection } from '../connection'

/** Says that the page has lost its server, and why. */
export function ConnectionAlert(): ReactNode {
  const [lost, setLost] = useState<LostConnection>()
  useEffect(() => void disconnected.then(setLost), [])
  if (!lost) return null
  return (
    <Alert color="red" title={lost.title} mb="md">
      <Group justify="space-between" wrap="nowrap">
        <Text size="sm">{lost.advice}</Text>
        {lost.mayReload && (
          <Button variant="default" size="xs" flex="none" onClick={() => location.reload()}>
            Reload
          </Button>
        )}
      </Group>
    </Alert>
  )
}

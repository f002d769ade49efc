import { Center, Loader } from '@mantine/core'
import type { UseQueryResult } from '@tanstack/react-query'
import type { ReactNode } from 'react'
import { Problem } from './Problem'

interface Props<T> {
  readonly query: UseQueryResult<T>
  readonly children: (data: T) => ReactNode
}

/** Shows a query's data once there is any, and until then a spinner or the error. */
export function Loaded<T>({ query, children }: Props<T>): ReactNode {
  if (query.data !== undefined) return children(query.data)
  if (query.error) return <Problem error={query.error} />
  return (
    <Center p="xl">
      <Loader role="img" size="sm" aria-label="Loading" />
    </Center>
  )
}

import { useDebouncedValue } from '@mantine/hooks'
import { keepPreviousData, useQuery } from '@tanstack/react-query'
import { useId } from 'react'
import { errorMessage } from '../../sim/base/errors'

export const DRAFT_FILE = 'draft.yaml'
const SETTLE_MS = 300

/** Reads a text, and sums it up. A fault starts with the file's name and its line. */
export type Check = (text: string, fileName: string) => Promise<string>

export interface Verdict {
  readonly totals?: string
  readonly fault?: string
  readonly line?: number | undefined
}

export function parseFault(error: unknown): Verdict {
  const [, line, fault = errorMessage(error)] =
    /^draft\.yaml:(\d+): (.*)$/s.exec(errorMessage(error)) ?? []
  return { fault, line: line ? Number(line) : undefined }
}

export function describeFault({ fault, line }: Verdict): string | null {
  return fault ? (line ? `Line ${line}: ${fault}` : fault) : null
}

/** What `check` says of a text, once typing has paused. */
export function useVerdict(text: string, check: Check): Verdict {
  const [settled] = useDebouncedValue(text, SETTLE_MS)
  const { data } = useQuery({
    queryKey: ['verdict', useId(), settled],
    queryFn: () => check(settled, DRAFT_FILE).then((totals) => ({ totals }), parseFault),
    placeholderData: keepPreviousData,
    // Another tab may have changed the library that the text names.
    refetchOnWindowFocus: true,
    gcTime: 0,
  })
  return data ?? {}
}

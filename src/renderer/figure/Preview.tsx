import { Center, Paper } from '@mantine/core'
import { useDebouncedValue } from '@mantine/hooks'
import { keepPreviousData, useQuery } from '@tanstack/react-query'
import type { ReactNode } from 'react'
import { WIDTH_INCHES } from '../../shared/figure/options'
import type { Sheet } from '../../shared/api/saved'
import { api } from '../api'
import { Loaded } from '../components/Loaded'
import { readDataUrl } from '../files'

const DEBOUNCE_MS = 200
const DPI = 288

/** The exported drawing itself, at its printed size. It is drawn anew when `version` changes. */
export function Preview({
  sheet,
  version,
}: {
  readonly sheet: Sheet
  readonly version?: number
}): ReactNode {
  const [key] = useDebouncedValue(JSON.stringify(sheet), DEBOUNCE_MS)
  const preview = useQuery({
    queryKey: ['preview', key, version],
    async queryFn() {
      const shown = JSON.parse(key) as Sheet
      const url = await readDataUrl(
        await api.figures.export({ sheet: shown, title: '', format: 'png', dpi: DPI }),
      )
      return { url, inches: WIDTH_INCHES[shown.style][shown.columns] }
    },
    placeholderData: keepPreviousData,
    gcTime: 0,
  })
  return (
    <Paper
      bg="var(--shade)"
      py="md"
      role="group"
      aria-label="Preview"
      tabIndex={0}
      mah="calc(100vh - 230px)"
      style={{ overflow: 'auto' }}
    >
      <Center mih={220} miw="max-content">
        <Loaded query={preview}>
          {({ url, inches }) => (
            <img src={url} alt="Preview of the figure" style={{ width: `${inches}in` }} />
          )}
        </Loaded>
      </Center>
    </Paper>
  )
}

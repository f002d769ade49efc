import { Text } from '@mantine/core'
import type { ReactNode } from 'react'
import { type Caveats, listChoices, listWarnings } from '../../shared/compare/caveats'
import type { View } from '../../shared/api/saved'
import { Warnings } from '../components/Warnings'
import { useRows, usePlot } from './usePlot'

const TITLE = 'Before you use this chart'

/** What a chart does not show. Runs that the user chose to leave out are only mentioned. */
export function ChartCaveats({
  caveats,
  title = TITLE,
}: {
  readonly caveats: Caveats
  readonly title?: string | undefined
}): ReactNode {
  const chosen = listChoices(caveats)
  return (
    <>
      <Warnings title={title} warnings={listWarnings(caveats)} />
      {chosen.length > 0 && (
        <Text size="xs" c="dimmed" className="wraps">
          {chosen.join(' ')}
        </Text>
      )}
    </>
  )
}

/** The same for a view whose runs are yet to be fetched. */
export function ViewCaveats({
  view,
  title,
}: {
  readonly view: View
  readonly title?: string | undefined
}): ReactNode {
  const { rows } = useRows(view.runs)
  const { caveats } = usePlot(rows, view.plot)
  return caveats && <ChartCaveats caveats={caveats} title={title} />
}

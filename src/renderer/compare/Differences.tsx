import { Table, Text } from '@mantine/core'
import { memo, type ReactNode } from 'react'
import { facetOf, valueOf } from '../../shared/compare/facets'
import { meansOf, type Reading } from '../../shared/compare/reading'
import { formatValue } from '../../shared/units'
import { groupBy } from '../../sim/base/group-by'
import { Panel } from '../components/Panel'
import { SchemeName } from '../components/SchemeName'

const MOST_SERIES = 20
const MOST_VALUES = 6

function listed(values: readonly string[]): string {
  return values.length > MOST_VALUES
    ? `${values.slice(0, 3).join(', ')} … ${values.at(-1)} (${values.length} values)`
    : values.join(', ')
}

/** Each series' mean, and only those of its settings that are not the same for all runs. */
export const Differences = memo(function Differences({
  reading,
}: {
  readonly reading: Reading
}): ReactNode {
  const { by, entries, facets } = reading
  const series = reading.series.slice(0, MOST_SERIES)
  const members = groupBy(entries, (entry) => valueOf(entry, by.path))
  const means = meansOf(reading)
  const rows = facets
    .filter(({ path }) => path !== by.path)
    .map(({ path, label }) => [
      label,
      ...series.map(({ value }) => listed(facetOf(members.get(value)!, path).values)),
    ])
  const mean = [
    <b>{`${reading.label}, geometric mean of ${means.cases} ${means.cases === 1 ? 'case' : 'cases'}`}</b>,
    ...series.map((_, index) => <b>{formatValue(means.values[index], reading.unit)}</b>),
  ]
  return (
    <Panel title="Means, and the settings that differ">
      <Table.ScrollContainer
        minWidth={200 + 120 * series.length}
        maxHeight={420}
        type="native"
        tabIndex={0}
      >
        <Table
          stickyHeader
          fz={13}
          verticalSpacing={3}
          className="settings"
          data={{
            head: [
              by.label,
              ...series.map(({ name, color }) => <SchemeName name={name} color={color} />),
            ],
            body: [mean, ...rows],
          }}
        />
      </Table.ScrollContainer>
      <Text size="xs" c="dimmed">
        {`The mean takes the cases that every series has.${series.length < reading.series.length ? ` Only the first ${MOST_SERIES} series are listed.` : ''}`}
      </Text>
    </Panel>
  )
})

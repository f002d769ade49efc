import { Table, Text } from '@mantine/core'
import { memo, type ReactNode } from 'react'
import {
  createFacet,
  isContentExplained,
  isSweptOnly,
  nameFacetValue,
} from '../../shared/compare/facets'
import { computeMeans, type MetricTable } from '../../shared/compare/metric-table'
import { getFacet, listRuns, type Row } from '../../shared/compare/row'
import type { Run } from '../../shared/records/records'
import { describePart, describeRunSwitches, describeSearch } from '../../shared/text/scheme'
import { formatValue } from '../../shared/text/units'
import { groupBy } from '../../sim/base/group-by'
import { Panel } from '../components/Panel'
import { SchemeName } from '../components/SchemeName'

const MOST_SERIES = 20
const MOST_VALUES = 6

function joinValues(values: readonly string[], between = ', '): string {
  return values.length > MOST_VALUES
    ? `${values.slice(0, 3).join(between)} … ${values.at(-1)} (${values.length} values)`
    : values.join(between)
}

/** A scheme's many settings, in a few rows. */
const SCHEME_ROWS: Record<string, (run: Run) => string> = {
  Planner: ({ settings }) => describePart(settings.scheme.planner),
  Layout: ({ settings }) => describePart(settings.scheme.layout),
  Mapping: ({ settings }) => describePart(settings.scheme.mapping),
  Search: ({ settings }) => describeSearch(settings.scheme) ?? 'none',
  Switches: describeRunSwitches,
}

/** A line for each thing that differs, with the values that each of the `groups` of rows has. */
function listDifferences({ by, rows, facets }: MetricTable, groups: readonly Row[][]): string[][] {
  const isShown = (path: string): boolean =>
    path !== by.path &&
    !path.startsWith('scheme.') &&
    !isSweptOnly(path) &&
    !isContentExplained(rows, path, facets)
  const settings = facets
    .filter(({ path }) => isShown(path))
    .map((facet) => [
      facet.label,
      ...groups.map((own) =>
        joinValues(
          createFacet(own, facet.path).values.map((value) => nameFacetValue(facet, value)),
        ),
      ),
    ])
  const schemes = Object.entries(SCHEME_ROWS).flatMap(([label, describe]) => {
    const distinct = (some: readonly Row[]): string[] => [...new Set(listRuns(some).map(describe))]
    return distinct(rows).length > 1
      ? [[label, ...groups.map((own) => joinValues(distinct(own), '; '))]]
      : []
  })
  return [...settings, ...schemes]
}

/** Each series' mean, and only those of its settings that are not the same for all runs. */
export const Differences = memo(function Differences({
  table,
}: {
  readonly table: MetricTable
}): ReactNode {
  const { by, rows } = table
  const series = table.series.slice(0, MOST_SERIES)
  const members = groupBy(rows, (row) => getFacet(row, by.path))
  const means = computeMeans(table)
  const counted = means.whole.length
  const differences = listDifferences(
    table,
    series.map(({ value }) => members.get(value)!),
  )
  const mean = [
    <b>{`${table.label}, geometric mean of ${counted} ${counted === 1 ? 'case' : 'cases'}`}</b>,
    ...series.map((_, index) => <b>{formatValue(means.values[index], table.unit)}</b>),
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
            body: counted > 0 ? [mean, ...differences] : differences,
          }}
        />
      </Table.ScrollContainer>
      <Text size="xs" c="dimmed">
        {`${counted > 0 ? 'The mean takes the cases that every series has.' : 'No case has every series, so there is no mean.'}${series.length < table.series.length ? ` Only the first ${MOST_SERIES} series are listed.` : ''}`}
      </Text>
    </Panel>
  )
})

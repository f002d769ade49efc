import { type ReactNode, useMemo, useState } from 'react'
import { type Case, listLabelled } from '../../shared/compare/arrange'
import { type Entry, type Facet, nameIn, toNumber, valueOf } from '../../shared/compare/facets'
import type { Reading } from '../../shared/compare/reading'
import {
  describeMetric,
  metricLabel,
  metricReader,
  metricsIn,
} from '../../shared/compare/comparison'
import { assignLooks } from '../../shared/figure/palette'
import { LISTED_METRICS } from '../../shared/api/records'
import { formatValue } from '../../shared/text/units'
import { uniqueBy } from '../../sim/base/group-by'
import { SchemeName } from '../components/SchemeName'
import { type Column, VirtualTable } from '../components/VirtualTable'
import { RunDialog, RunLink } from './RunDialog'

interface Row {
  readonly entry: Entry
  readonly of: Case
  readonly series: string
}

interface Props {
  readonly reading: Reading
  readonly marked: readonly string[]
  readonly onHover: (run: string | undefined) => void
}

function buildFacetColumn(facet: Facet): Column<Row> {
  const { path, label, numeric } = facet
  const name = ({ entry }: Row): string => nameIn(facet, valueOf(entry, path))
  return {
    label,
    numeric,
    width: numeric ? 95 : 150,
    value: (row) => (numeric ? toNumber(path, valueOf(row.entry, path)) : name(row)),
    cell: name,
  }
}

function columnsOf(reading: Reading, onOpen: (id: string) => void): Column<Row>[] {
  const runs = reading.entries.map(({ run }) => run)
  const looks = assignLooks(runs)
  const others = metricsIn(runs).filter(({ name }) =>
    LISTED_METRICS.some((listed) => listed === name),
  )
  const ratio = ({ of, series }: Row): number | null => reading.value(of, series)
  return [
    {
      label: 'Run',
      width: 64,
      value: ({ entry }) => Number(entry.run.id),
      cell: ({ entry }) => <RunLink id={entry.run.id} onOpen={onOpen} />,
    },
    {
      label: 'Scheme',
      width: 150,
      value: ({ entry }) => entry.run.scheme,
      cell: ({ entry: { run } }) => (
        <SchemeName oneLine name={run.scheme} color={looks.get(run.scheme)?.color} />
      ),
    },
    ...listLabelled(reading)
      .filter(({ path }) => path !== 'scheme')
      .map(buildFacetColumn),
    ...(reading.baseline === undefined
      ? []
      : [
          {
            label: 'Over the baseline',
            help: reading.label,
            width: 85,
            numeric: true,
            value: ratio,
            cell: (row: Row) => formatValue(ratio(row), 'ratio'),
          },
        ]),
    ...[...new Set([reading.metric, ...others])].map((metric): Column<Row> => {
      const read = metricReader(metric, runs)
      return {
        label: metricLabel(metric, runs),
        help: describeMetric(metric),
        width: metric.unit === 'count' ? 108 : 86,
        numeric: true,
        value: ({ entry }) => read(entry.run),
        cell: ({ entry }) => formatValue(read(entry.run), metric.unit),
      }
    }),
  ]
}

/** A run that stands in several cases has one row, unless it has another ratio to the baseline in each. */
function listRows({ cases, value }: Reading): Row[] {
  const all = cases.flatMap((of) =>
    [...of.entries].map(([series, entry]) => ({ entry, of, series })),
  )
  return uniqueBy(all, ({ entry, of, series }) => `${entry.run.id} ${value(of, series)}`)
}

export function ComparedRuns({ reading, marked, onHover }: Props): ReactNode {
  const [opened, setOpened] = useState<string>()
  const rows = useMemo(() => listRows(reading), [reading])
  const columns = useMemo(() => columnsOf(reading, setOpened), [reading])
  return (
    <>
      <VirtualTable
        label="Compared runs"
        rows={rows}
        columns={columns}
        idOf={({ entry }) => entry.run.id}
        maxHeight={300}
        marked={marked}
        onHover={(row) => onHover(row?.entry.run.id)}
      />
      {opened && <RunDialog id={opened} onClose={() => setOpened(undefined)} />}
    </>
  )
}

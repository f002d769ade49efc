import { type ReactNode, useMemo, useState } from 'react'
import { type Case, listLabelled } from '../../shared/compare/arrange'
import { type Facet, nameFacetValue, toNumber } from '../../shared/compare/facets'
import { assignSchemeLooks, type MetricTable } from '../../shared/compare/metric-table'
import { getFacet, getScheme, type Row } from '../../shared/compare/row'
import {
  describeMetric,
  metricLabel,
  metricReader,
  metricsIn,
} from '../../shared/compare/comparison'
import { LISTED_METRICS } from '../../shared/records/records'
import { formatValue } from '../../shared/text/units'
import { uniqueBy } from '../../sim/base/group-by'
import { SchemeName } from '../components/SchemeName'
import { type Column, VirtualTable } from '../components/VirtualTable'
import { RunDialog, RunLink } from './RunDialog'

/** A line of the table: a row, at its place among the cases and the series. */
interface Line {
  readonly row: Row
  readonly of: Case
  readonly series: string
}

interface Props {
  readonly table: MetricTable
  readonly marked: readonly string[]
  readonly onHover: (run: string | undefined) => void
}

function buildFacetColumn(facet: Facet): Column<Line> {
  const { path, label, numeric } = facet
  const name = ({ row }: Line): string => nameFacetValue(facet, getFacet(row, path))
  return {
    label,
    numeric,
    width: numeric ? 95 : 150,
    value: (line) => (numeric ? toNumber(path, getFacet(line.row, path)) : name(line)),
    cell: name,
  }
}

function buildColumns(table: MetricTable, onOpen: (id: string) => void): Column<Line>[] {
  const { rows } = table
  const looks = assignSchemeLooks(rows)
  const others = metricsIn(rows).filter(({ name }) =>
    LISTED_METRICS.some((listed) => listed === name),
  )
  const ratio = ({ of, series }: Line): number | null => table.value(of, series)
  return [
    {
      label: 'Run',
      width: 64,
      value: ({ row }) => Number(row.id),
      cell: ({ row }) => (row.origin.run ? <RunLink id={row.id} onOpen={onOpen} /> : row.id),
    },
    {
      label: 'Scheme',
      width: 150,
      value: ({ row }) => getScheme(row),
      cell: ({ row }) => (
        <SchemeName oneLine name={getScheme(row)} color={looks.get(getScheme(row))?.color} />
      ),
    },
    ...listLabelled(table)
      .filter(({ path }) => path !== 'scheme')
      .map(buildFacetColumn),
    ...(table.baseline === undefined
      ? []
      : [
          {
            label: 'Over the baseline',
            help: table.label,
            width: 85,
            numeric: true,
            value: ratio,
            cell: (line: Line) => formatValue(ratio(line), 'ratio'),
          },
        ]),
    ...[...new Set([table.metric, ...others])].map((metric): Column<Line> => {
      const read = metricReader(metric, rows)
      return {
        label: metricLabel(metric, rows),
        help: describeMetric(metric),
        width: metric.unit === 'count' ? 108 : 86,
        numeric: true,
        value: ({ row }) => read(row),
        cell: ({ row }) => formatValue(read(row), metric.unit),
      }
    }),
  ]
}

/** A row that stands in several cases has one line, unless it has another ratio to the baseline in each. */
function listLines({ cases, value }: MetricTable): Line[] {
  const all = cases.flatMap((of) => [...of.rows].map(([series, row]) => ({ row, of, series })))
  return uniqueBy(all, ({ row, of, series }) => `${row.id} ${value(of, series)}`)
}

export function ComparedRuns({ table, marked, onHover }: Props): ReactNode {
  const [opened, setOpened] = useState<string>()
  const lines = useMemo(() => listLines(table), [table])
  const columns = useMemo(() => buildColumns(table, setOpened), [table])
  return (
    <>
      <VirtualTable
        label="Compared runs"
        rows={lines}
        columns={columns}
        idOf={({ row }) => row.id}
        maxHeight={300}
        marked={marked}
        onHover={(line) => onHover(line?.row.id)}
      />
      {opened && <RunDialog id={opened} onClose={() => setOpened(undefined)} />}
    </>
  )
}

import { Table, Text, Tooltip, UnstyledButton } from '@mantine/core'
import type { ReactNode } from 'react'
import {
  describeMetric,
  metricLabel,
  metricReader,
  metricsIn,
} from '../../shared/compare/comparison'
import { assignSchemeLooks } from '../../shared/compare/metric-table'
import { getScheme, type Row } from '../../shared/compare/row'
import { formatValue } from '../../shared/text/units'
import type { Metric } from '../../sim/run/metrics'
import { SchemeName } from '../components/SchemeName'

interface Props {
  /** The finished rows of one comparison. */
  readonly rows: readonly Row[]
  readonly allRows: readonly Row[]
  readonly selected: Metric
  readonly onSelect: (metric: string) => void
}

export function TotalsTable({ rows, allRows, selected, onSelect }: Props): ReactNode {
  const looks = assignSchemeLooks(allRows)
  return (
    <Table.ScrollContainer minWidth={320} maxHeight={560} type="native" tabIndex={0}>
      <Table stickyHeader highlightOnHover fz={13} verticalSpacing={2} horizontalSpacing={5}>
        <Table.Thead>
          <Table.Tr>
            <Table.Th>Metric</Table.Th>
            {rows.map((row) => (
              <Table.Th key={row.id} className="number">
                <SchemeName name={getScheme(row)} color={looks.get(getScheme(row))?.color} />
              </Table.Th>
            ))}
          </Table.Tr>
        </Table.Thead>
        <Table.Tbody>
          {metricsIn(rows).map((metric) => {
            const read = metricReader(metric, allRows)
            const values = rows.map((row) => read(row))
            return (
              <Table.Tr key={metric.name} bg={metric === selected ? 'var(--chosen)' : undefined}>
                <Table.Td>
                  <Tooltip
                    label={describeMetric(metric)}
                    events={{ hover: true, focus: true, touch: false }}
                    multiline
                    maw={320}
                    position="left"
                    openDelay={300}
                  >
                    <UnstyledButton
                      fz="inherit"
                      onClick={() => onSelect(metric.name)}
                      style={{ whiteSpace: 'nowrap' }}
                    >
                      {metricLabel(metric, allRows)}
                    </UnstyledButton>
                  </Tooltip>
                </Table.Td>
                {values.map((value, column) => (
                  <ValueCell key={column} metric={metric} value={value} rivals={values} />
                ))}
              </Table.Tr>
            )
          })}
        </Table.Tbody>
      </Table>
    </Table.ScrollContainer>
  )
}

/** The best value is bold, and the others say how far they are from it. */
function ValueCell({
  metric,
  value,
  rivals,
}: {
  metric: Metric
  value: number | null
  rivals: (number | null)[]
}): ReactNode {
  const known = rivals.filter((rival) => rival !== null)
  const contested = metric.better !== null && new Set(known).size > 1
  const best = metric.better === 'higher' ? Math.max(...known) : Math.min(...known)
  const gap =
    contested && value !== null && value !== best && best > 0 && metric.unit !== 'fraction'
  return (
    <Table.Td className="number" fw={contested && value === best ? 650 : undefined}>
      {gap && (
        <Text span fz={11} c="dimmed" mr={6} title="Against the best scheme">
          {(value / best - 1).toLocaleString('en-US', {
            style: 'percent',
            signDisplay: 'always',
            minimumFractionDigits: 1,
          })}
        </Text>
      )}
      {formatValue(value, metric.unit)}
    </Table.Td>
  )
}

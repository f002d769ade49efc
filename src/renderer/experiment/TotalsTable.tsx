import { Table, Text, Tooltip, UnstyledButton } from '@mantine/core'
import type { ReactNode } from 'react'
import {
  describeMetric,
  metricLabel,
  metricReader,
  metricsIn,
} from '../../shared/compare/comparison'
import { assignLooks } from '../../shared/figure/palette'
import type { Run } from '../../shared/api/records'
import { formatValue } from '../../shared/text/units'
import type { Metric } from '../../sim/run/metrics'
import { SchemeName } from '../components/SchemeName'

interface Props {
  /** The finished runs of one comparison. */
  readonly runs: readonly Run[]
  readonly allRuns: readonly Run[]
  readonly selected: Metric
  readonly onSelect: (metric: string) => void
}

export function TotalsTable({ runs, allRuns, selected, onSelect }: Props): ReactNode {
  const looks = assignLooks(allRuns)
  return (
    <Table.ScrollContainer minWidth={320} maxHeight={560} type="native" tabIndex={0}>
      <Table stickyHeader highlightOnHover fz={13} verticalSpacing={2} horizontalSpacing={5}>
        <Table.Thead>
          <Table.Tr>
            <Table.Th>Metric</Table.Th>
            {runs.map(({ id, scheme }) => (
              <Table.Th key={id} className="number">
                <SchemeName name={scheme} color={looks.get(scheme)?.color} />
              </Table.Th>
            ))}
          </Table.Tr>
        </Table.Thead>
        <Table.Tbody>
          {metricsIn(runs).map((metric) => {
            const read = metricReader(metric, allRuns)
            const values = runs.map((run) => read(run))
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
                      {metricLabel(metric, allRuns)}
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

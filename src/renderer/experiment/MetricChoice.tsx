import { Text } from '@mantine/core'
import type { ReactNode } from 'react'
import { describeMetric, metricsIn } from '../../shared/compare/comparison'
import type { Row } from '../../shared/compare/row'
import type { Metric } from '../../sim/run/metrics'
import { Choose } from '../components/Choose'

/** The list of metrics, with the chosen one's definition beside it. */
export function MetricChoice({
  rows,
  metric,
  onChange,
}: {
  readonly rows: readonly Row[]
  readonly metric: Metric
  readonly onChange: (name: string | undefined) => void
}): ReactNode {
  return (
    <>
      <Choose
        aria-label="Metric"
        size="sm"
        w={220}
        flex="none"
        options={metricsIn(rows).map(({ name, label }) => ({ value: name, label }))}
        value={metric.name}
        onChange={onChange}
      />
      <Text size="sm" c="dimmed" flex={1}>
        {describeMetric(metric)}
      </Text>
    </>
  )
}

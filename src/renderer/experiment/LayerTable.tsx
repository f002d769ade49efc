import { Anchor, Table, Text } from '@mantine/core'
import { Fragment, type ReactNode } from 'react'
import { metricLabel, metricReader } from '../../shared/comparison'
import { shortLayerName } from '../../sim/workload/names'
import { looksOf } from '../../shared/figure/palette'
import { withReferences } from '../../shared/figure/spec'
import { describeOrder, describeTile } from '../../shared/plan-text'
import type { Run } from '../../shared/records'
import { formatValue } from '../../shared/units'
import type { Metric } from '../../sim/experiment/metrics'
import type { LayerResult } from '../../sim/experiment/pipeline'
import { SchemeName } from '../components/SchemeName'

const DIVIDER = { borderLeft: '1px solid var(--mantine-color-default-border)' }

interface Props {
  /** The finished runs of one comparison. */
  readonly runs: readonly Run[]
  readonly allRuns: readonly Run[]
  readonly metric: Metric
  /** Those to show, each with its index. */
  readonly layers: readonly (readonly [number, LayerResult])[]
  readonly onOpen: (run: string, layer: number) => void
}

export function LayerTable({ runs, allRuns, metric, layers, onOpen }: Props): ReactNode {
  const first = runs[0]!
  const looks = looksOf(allRuns)
  const references = withReferences(metric).slice(1)
  const cell = (shown: Metric): ((run: Run, layer: number) => string) => {
    const read = metricReader(shown, allRuns)
    return (run, layer) => formatValue(read(run, run.layers[layer]!.metrics), shown.unit)
  }
  const valueOf = cell(metric)
  const referenceCells = references.map(cell)
  return (
    <Table.ScrollContainer minWidth={600} maxHeight={440} type="native" tabIndex={0}>
      <Table stickyHeader highlightOnHover fz={13} verticalSpacing={4} horizontalSpacing={6}>
        <Table.Thead>
          <Table.Tr>
            <Table.Th rowSpan={2}>#</Table.Th>
            <Table.Th rowSpan={2}>Layer</Table.Th>
            {references.map(({ name, label }) => (
              <Table.Th key={name} rowSpan={2} ta="right">
                {label}
              </Table.Th>
            ))}
            {runs.map(({ id, scheme }) => (
              <Table.Th key={id} colSpan={2} style={DIVIDER}>
                <SchemeName name={scheme} color={looks.get(scheme)?.color} />
              </Table.Th>
            ))}
          </Table.Tr>
          <Table.Tr c="dimmed">
            {runs.map(({ id }) => (
              <Fragment key={id}>
                <Table.Th
                  fw={500}
                  style={DIVIDER}
                  title="Output rows × columns, groups · input channels → filters"
                >
                  Tile
                </Table.Th>
                <Table.Th fw={500} ta="right">
                  {metricLabel(metric, allRuns)}
                </Table.Th>
              </Fragment>
            ))}
          </Table.Tr>
        </Table.Thead>
        <Table.Tbody>
          {layers.map(([layer, { name }]) => (
            <Table.Tr key={name}>
              <Table.Td c="dimmed">{layer + 1}</Table.Td>
              <Table.Td title={name}>{shortLayerName(name)}</Table.Td>
              {referenceCells.map((referenceOf, column) => (
                <Table.Td key={column} className="number" c="dimmed">
                  {referenceOf(first, layer)}
                </Table.Td>
              ))}
              {runs.map((run) => (
                <Fragment key={run.id}>
                  <PlanCell
                    {...run.layers[layer]!}
                    scheme={run.scheme}
                    onOpen={() => onOpen(run.id, layer)}
                  />
                  <Table.Td className="number">{valueOf(run, layer)}</Table.Td>
                </Fragment>
              ))}
            </Table.Tr>
          ))}
        </Table.Tbody>
      </Table>
    </Table.ScrollContainer>
  )
}

function PlanCell(props: LayerResult & { scheme: string; onOpen: () => void }): ReactNode {
  const { name, plan, notes, metrics, scheme, onOpen } = props
  const details = [
    describeOrder(plan),
    ...(metrics.macs ? [plan.dataflow] : []),
    `halo: ${plan.halo}`,
    ...notes,
  ]
  return (
    <Table.Td c="dimmed" title={details.join('\n')} style={{ ...DIVIDER, whiteSpace: 'nowrap' }}>
      <Anchor
        component="button"
        inherit
        aria-label={`${describeTile(plan)}: plan of ${name} under ${scheme}`}
        onClick={onOpen}
      >
        {describeTile(plan)}
      </Anchor>
      {metrics.fallbackShare === 1 && (
        <Text span inherit c="var(--caution)">
          {' (fallback)'}
        </Text>
      )}
    </Table.Td>
  )
}

import { Anchor, Text } from '@mantine/core'
import type { ReactNode } from 'react'
import { metricLabel, metricReader } from '../../shared/compare/comparison'
import { assignLooks } from '../../shared/figure/palette'
import { withReferences } from '../../shared/figure/bar-figure'
import { type Difference, formatRelative, subtract } from '../../shared/compare/layer-difference'
import type { PairedLayer } from '../../shared/compare/pair-layers'
import { describeOrder, describeTile } from '../../shared/text/plan'
import type { Run } from '../../shared/records/records'
import { formatDifference, formatValue } from '../../shared/text/units'
import { groupBy } from '../../sim/base/group-by'
import type { Metric } from '../../sim/run/metrics'
import type { LayerResult } from '../../sim/run/result'
import { SchemeName } from '../components/SchemeName'

export interface LayerRow extends PairedLayer {
  /** Its place in the network, from 1. */
  readonly number: number
}

export interface LayerColumn {
  readonly key: string
  readonly label: string
  readonly help?: string
  readonly numeric?: boolean
  readonly dimmed?: boolean
  /** What it sorts by and, without `cell`, shows. */
  readonly value: (row: LayerRow) => string | number | null
  readonly cell?: (row: LayerRow) => ReactNode
}

/** Columns under one heading. */
export interface ColumnGroup {
  readonly name: string
  readonly heading: ReactNode
  readonly columns: readonly LayerColumn[]
}

export interface LayerTableSource {
  /** The finished runs of one comparison, in the order of each row's `indices`. */
  readonly runs: readonly Run[]
  /** If their batches differ, values are per image. */
  readonly allRuns: readonly Run[]
  readonly metric: Metric
  /** The first less the second is shown. */
  readonly compared: readonly [Run, Run] | undefined
  readonly onOpenLayer: (row: LayerRow) => void
  readonly onOpenPlan: (run: string, layer: number) => void
}

function findLayer({ runs }: LayerTableSource, run: Run, row: LayerRow): LayerResult | undefined {
  return run.layers[row.indices[runs.indexOf(run)] ?? -1]
}

function createReader(
  source: LayerTableSource,
  run: Run,
  metric: Metric,
): (row: LayerRow) => number | null {
  const read = metricReader(metric, source.allRuns)
  return (row) => read(run, findLayer(source, run, row)?.metrics ?? null)
}

function buildValueColumn(source: LayerTableSource, run: Run, metric: Metric): LayerColumn {
  const value = createReader(source, run, metric)
  return {
    key: `${run.id} ${metric.name}`,
    label: metricLabel(metric, source.allRuns),
    numeric: true,
    value,
    cell: (row) => formatValue(value(row), metric.unit),
  }
}

/** The number, the name, and the values that the metric is shown beside. */
export function buildLeadingColumns(source: LayerTableSource): LayerColumn[] {
  const { runs, metric, compared, onOpenLayer } = source
  // No scheme changes a reference, but a batch shares its weights among its images.
  const batches = [...groupBy(runs, ({ settings }) => settings.accelerator.batch)]
  const references = withReferences(metric)
    .slice(1)
    .flatMap((reference) =>
      batches.map(([batch, [run]]) => {
        const column = buildValueColumn(source, run!, reference)
        const label = batches.length > 1 ? `${column.label}, at batch ${batch}` : column.label
        return { ...column, label, dimmed: true }
      }),
    )
  const opens = compared ? 'its two plans side by side' : 'its plan'
  const name = (row: LayerRow): ReactNode => (
    <Anchor
      component="button"
      inherit
      ta="left"
      title={`${row.name}: open ${opens}`}
      onClick={() => onOpenLayer(row)}
    >
      {row.label}
    </Anchor>
  )
  return [
    { key: 'number', label: '#', dimmed: true, value: ({ number }) => number },
    { key: 'name', label: 'Layer', value: ({ label }) => label, cell: name },
    ...references,
  ]
}

function buildDifference(source: LayerTableSource, [run, base]: readonly [Run, Run]): ColumnGroup {
  const { metric, allRuns } = source
  const readValue = createReader(source, run, metric)
  const readBase = createReader(source, base, metric)
  const differ = (row: LayerRow): Difference => subtract(readValue(row), readBase(row))
  const name = `${run.scheme} minus ${base.scheme}`
  const absolute: LayerColumn = {
    key: 'absolute',
    label: metricLabel(metric, allRuns),
    numeric: true,
    value: (row) => differ(row).absolute,
    cell: (row) => formatDifference(differ(row).absolute, metric.unit),
  }
  const relative: LayerColumn = {
    key: 'relative',
    label: `% of ${base.scheme}`,
    numeric: true,
    value: (row) => differ(row).relative,
    cell: (row) => formatRelative(differ(row)),
  }
  return { name, heading: name, columns: [absolute, relative] }
}

/** The difference, and then each scheme's tile and value. */
export function buildColumnGroups(source: LayerTableSource): ColumnGroup[] {
  const { runs, allRuns, metric, compared, onOpenPlan } = source
  const looks = assignLooks(allRuns)
  const schemes = runs.map((run, position): ColumnGroup => {
    const { id, scheme } = run
    const tile: LayerColumn = {
      key: `${id} tile`,
      label: 'Tile',
      help: 'Output rows × columns, groups · input channels → filters',
      dimmed: true,
      value(row) {
        const layer = findLayer(source, run, row)
        return layer ? describeTile(layer.plan) : null
      },
      cell(row) {
        const layer = findLayer(source, run, row)
        const open = (): void => onOpenPlan(id, row.indices[position]!)
        return layer ? <Tile layer={layer} scheme={scheme} onOpen={open} /> : 'not in this run'
      },
    }
    return {
      name: scheme,
      heading: <SchemeName name={scheme} color={looks.get(scheme)?.color} />,
      columns: [tile, { ...buildValueColumn(source, run, metric), key: `${id} value` }],
    }
  })
  return compared ? [buildDifference(source, compared), ...schemes] : schemes
}

function Tile(props: { layer: LayerResult; scheme: string; onOpen: () => void }): ReactNode {
  const { name, plan, notes, metrics } = props.layer
  const details = [
    describeOrder(plan),
    ...(metrics.macs ? [plan.dataflow] : []),
    `halo: ${plan.halo}`,
    ...notes,
  ]
  return (
    <span title={details.join('\n')} style={{ whiteSpace: 'nowrap' }}>
      <Anchor
        component="button"
        inherit
        aria-label={`${describeTile(plan)}: plan of ${name} under ${props.scheme}`}
        onClick={props.onOpen}
      >
        {describeTile(plan)}
      </Anchor>
      {metrics.fallbackShare === 1 && (
        <Text span inherit c="var(--caution)">
          {' (fallback)'}
        </Text>
      )}
    </span>
  )
}

import { Checkbox, Group, Text } from '@mantine/core'
import { type ReactNode, useMemo } from 'react'
import { PARTS } from '../../shared/compare/charts/breakdown'
import { describeMetric, metricsIn } from '../../shared/compare/comparison'
import {
  createFacet,
  type Facet,
  findVaryingFacets,
  isDeterminedBy,
} from '../../shared/compare/facets'
import type { MetricTable } from '../../shared/compare/metric-table'
import { BREAKDOWNS, type Plot, PLOT_KINDS } from '../../shared/compare/plot'
import { listFinished, type Row } from '../../shared/compare/row'
import { Choose } from '../components/Choose'
import { Segments } from '../components/Segments'
import { AxisControls } from './AxisControls'
import { type ControlProps, listFacetOptions, listValueOptions } from './controls'
import { FilterControls } from './FilterControls'

interface Props {
  readonly rows: readonly Row[]
  /** Absent if the filter leaves no row. */
  readonly table: MetricTable | undefined
  readonly plot: Plot
  readonly narrow?: boolean
  readonly onChange: (plot: Plot) => void
}

const KINDS = Object.entries(PLOT_KINDS) as [Plot['kind'], string][]

/** The facets to part series or to filter by. A part's option that only tells the schemes apart once more is left out. */
function listOffered(rows: readonly Row[]): Facet[] {
  const isOption = (path: string): boolean =>
    /^scheme\.(planner|layout|mapping)\.(?!name$)/.test(path)
  return findVaryingFacets(rows).filter(
    ({ path }) => !isOption(path) || !isDeterminedBy(rows, path, ['scheme']),
  )
}

/** The choices of a plot: its kind, metric, series, baseline, axes and filter. */
export function PlotControls({ rows: all, table, plot, narrow, onChange }: Props): ReactNode {
  const rows = useMemo(() => listFinished(all), [all])
  const facets = useMemo(() => listOffered(rows), [rows])
  const set = (change: Partial<Plot>): void => onChange({ ...plot, ...change })
  const width = narrow ? 'calc(50% - 5px)' : 170
  const control = { plot, width, onChange: set }
  const splits = facets.some(({ path }) => path === plot.by)
    ? facets
    : [createFacet(rows, plot.by), ...facets]
  return (
    <>
      {!narrow && (
        <Segments
          label="Kind of chart"
          bare
          options={KINDS}
          value={plot.kind}
          onChange={(kind) => set({ kind })}
        />
      )}
      <Group gap={10} align="end">
        {narrow && (
          <Choose
            label="Kind"
            w={width}
            options={KINDS.map(([value, label]) => ({ value, label }))}
            value={plot.kind}
            onChange={(kind) => set({ kind: kind! })}
          />
        )}
        <MetricControl {...control} rows={rows} />
        <Choose
          label="Series by"
          w={width}
          options={listFacetOptions(splits)}
          value={plot.by}
          onChange={(by) => set({ by: by!, baseline: undefined })}
        />
        {table && (
          <>
            <Choose
              label="Baseline"
              w={width}
              placeholder="None"
              clearable
              options={listValueOptions(table.by)}
              value={table.baseline}
              onChange={(baseline) => set({ baseline })}
            />
            <AxisControls {...control} table={table} />
          </>
        )}
        <FilterControls {...control} rows={rows} facets={facets} />
        {plot.kind === 'bars' && (
          <Checkbox
            size="xs"
            mb={7}
            label="Geometric mean"
            checked={plot.mean ?? false}
            onChange={({ target }) => set({ mean: target.checked })}
          />
        )}
      </Group>
      {table && (
        <Text size="xs" c="dimmed">
          {`${table.metric.label}: ${describeMetric(table.metric)}`}
        </Text>
      )}
    </>
  )
}

/** Chooses the metric or, for a breakdown, its parts. */
function MetricControl({
  rows,
  plot,
  width,
  onChange,
}: ControlProps & { readonly rows: readonly Row[] }): ReactNode {
  return plot.kind === 'stacked' ? (
    <Choose
      label="Parts"
      w={width}
      options={BREAKDOWNS.map((value) => ({ value, label: PARTS[value].label }))}
      value={plot.breakdown ?? 'energy'}
      onChange={(breakdown) => onChange({ breakdown })}
    />
  ) : (
    <Choose
      label="Metric"
      w={width}
      options={metricsIn(rows).map(({ name, label }) => ({ value: name, label }))}
      value={plot.metric}
      onChange={(metric) => onChange({ metric: metric! })}
    />
  )
}

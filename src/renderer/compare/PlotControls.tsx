import { Checkbox, Group, Text } from '@mantine/core'
import { type ReactNode, useMemo, useState } from 'react'
import { PARTS } from '../../shared/compare/bars'
import { axesOf } from '../../shared/compare/draw'
import {
  type Entry,
  type Facet,
  facetOf,
  facetsOf,
  follows,
  nameIn,
} from '../../shared/compare/facets'
import { seriesOf } from '../../shared/compare/heat-map'
import { caseOf } from '../../shared/compare/layer-bars'
import { BREAKDOWNS, type Plot, PLOT_KINDS } from '../../shared/compare/plot'
import type { Reading } from '../../shared/compare/reading'
import { describeMetric, metricsIn } from '../../shared/compare/comparison'
import { uniqueBy } from '../../sim/base/group-by'
import { Choose } from '../components/Choose'
import { Segments } from '../components/Segments'

interface Props {
  readonly entries: readonly Entry[]
  /** Absent if the filter leaves no run. */
  readonly reading: Reading | undefined
  readonly plot: Plot
  readonly narrow?: boolean
  readonly onChange: (plot: Plot) => void
}

const KINDS = Object.entries(PLOT_KINDS) as [Plot['kind'], string][]

function optionsOf(
  facets: readonly { path: string; label: string }[],
): { value: string; label: string }[] {
  return facets.map(({ path, label }) => ({ value: path, label }))
}

function listValues(facet: Facet): { value: string; label: string }[] {
  return facet.values.map((value) => ({ value, label: nameIn(facet, value) }))
}

/** A part's option that only tells the schemes apart once more is not worth offering. */
function listOffered(entries: readonly Entry[]): Facet[] {
  const isOption = (path: string): boolean =>
    /^scheme\.(planner|layout|mapping)\.(?!name$)/.test(path)
  return facetsOf(entries).filter(
    ({ path }) => !isOption(path) || !follows(entries, path, ['scheme']),
  )
}

export function PlotControls({ entries, reading, plot, narrow, onChange }: Props): ReactNode {
  const facets = useMemo(() => listOffered(entries), [entries])
  const [adding, setAdding] = useState<string>()
  const set = (change: Partial<Plot>): void => onChange({ ...plot, ...change })
  const { kind, where } = plot
  const w = narrow ? 'calc(50% - 5px)' : 170
  const axes = reading && axesOf(reading, plot)
  const filtered = [...new Set([...Object.keys(where), ...(adding ? [adding] : [])])]
  const filter = (path: string, value: string | undefined): void => {
    const { [path]: before, ...others } = where
    setAdding(undefined)
    set({ where: value === undefined ? others : { ...where, [path]: value } })
  }
  const splits = facets.some(({ path }) => path === plot.by)
    ? facets
    : [facetOf(entries, plot.by), ...facets]
  return (
    <>
      {!narrow && (
        <Segments
          label="Kind of chart"
          bare
          options={KINDS}
          value={kind}
          onChange={(value) => set({ kind: value })}
        />
      )}
      <Group gap={10} align="end">
        {narrow && (
          <Choose
            label="Kind"
            w={w}
            options={KINDS.map(([value, label]) => ({ value, label }))}
            value={kind}
            onChange={(value) => set({ kind: value! })}
          />
        )}
        {kind === 'stacked' ? (
          <Choose
            label="Parts"
            w={w}
            options={BREAKDOWNS.map((value) => ({ value, label: PARTS[value].label }))}
            value={plot.breakdown ?? 'energy'}
            onChange={(breakdown) => set({ breakdown })}
          />
        ) : (
          <Choose
            label="Metric"
            w={w}
            options={metricsIn(entries.map(({ run }) => run)).map(({ name, label }) => ({
              value: name,
              label,
            }))}
            value={plot.metric}
            onChange={(metric) => set({ metric: metric! })}
          />
        )}
        <Choose
          label="Series by"
          w={w}
          options={optionsOf(splits)}
          value={plot.by}
          onChange={(by) => set({ by: by!, baseline: undefined })}
        />
        {reading && axes && (
          <>
            <Choose
              label="Baseline"
              w={w}
              placeholder="None"
              clearable
              options={listValues(reading.by)}
              value={reading.baseline}
              onChange={(baseline) => set({ baseline })}
            />
            {['lines', 'heat', 'scatter'].includes(kind) && (
              <Choose
                label="Along x"
                w={w}
                options={optionsOf(axes.choices)}
                value={axes.x}
                onChange={(x) => set({ x })}
              />
            )}
            {kind === 'heat' && (
              <Choose
                label="Along y"
                w={w}
                options={optionsOf(axes.choices.filter(({ path }) => path !== axes.x))}
                value={axes.y}
                onChange={(y) => set({ y })}
              />
            )}
            {kind === 'heat' && ![axes.x, axes.y].includes(plot.by) && (
              <Choose
                label="Of"
                w={w}
                options={listValues(reading.by)}
                value={seriesOf(reading, plot).value}
                onChange={(series) => set({ series })}
              />
            )}
            {kind === 'layers' && reading.cases.length > 1 && (
              <Choose
                label="Of"
                w={w}
                options={uniqueBy(reading.cases, ({ id }) => id).map(({ id, label }) => ({
                  value: id,
                  label,
                }))}
                value={caseOf(reading, plot).id}
                onChange={(chosen) => set({ case: chosen })}
              />
            )}
          </>
        )}
        {filtered.map((path) => {
          const facet = facetOf(entries, path)
          return (
            <Choose
              key={path}
              label={`Only ${facet.label}`}
              w={w}
              placeholder="Choose a value"
              clearable
              options={listValues(facet)}
              value={where[path]}
              onChange={(value) => filter(path, value)}
            />
          )
        })}
        <Choose
          key={filtered.join()}
          label="Filter"
          w={w}
          placeholder="Add one"
          options={optionsOf(facets.filter(({ path }) => !filtered.includes(path)))}
          value={undefined}
          onChange={setAdding}
        />
        {kind === 'bars' && (
          <Checkbox
            size="xs"
            mb={7}
            label="Geometric mean"
            checked={plot.mean ?? false}
            onChange={({ target }) => set({ mean: target.checked })}
          />
        )}
      </Group>
      {reading && (
        <Text size="xs" c="dimmed">
          {`${reading.metric.label}: ${describeMetric(reading.metric)}`}
        </Text>
      )}
    </>
  )
}

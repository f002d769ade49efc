import type { ReactNode } from 'react'
import { chooseAxes } from '../../shared/compare/charts/axes'
import { chooseSeries } from '../../shared/compare/charts/heat-map'
import { chooseCase } from '../../shared/compare/charts/layers'
import type { MetricTable } from '../../shared/compare/metric-table'
import { uniqueBy } from '../../sim/base/group-by'
import { Choose } from '../components/Choose'
import { type ControlProps, listFacetOptions, listValueOptions } from './controls'

interface Props extends ControlProps {
  readonly table: MetricTable
}

/** The choices that only some kinds of chart have: their axes, and the one series or case that they show. */
export function AxisControls({ table, plot, width, onChange }: Props): ReactNode {
  const { kind } = plot
  const axes = chooseAxes(table, plot)
  return (
    <>
      {['lines', 'heat', 'scatter'].includes(kind) && (
        <Choose
          label="Along x"
          w={width}
          options={listFacetOptions(axes.choices)}
          value={axes.x}
          onChange={(x) => onChange({ x })}
        />
      )}
      {kind === 'heat' && (
        <Choose
          label="Along y"
          w={width}
          options={listFacetOptions(axes.choices.filter(({ path }) => path !== axes.x))}
          value={axes.y}
          onChange={(y) => onChange({ y })}
        />
      )}
      {kind === 'heat' && ![axes.x, axes.y].includes(plot.by) && (
        <Choose
          label="Of"
          w={width}
          options={listValueOptions(table.by)}
          value={chooseSeries(table, plot).value}
          onChange={(series) => onChange({ series })}
        />
      )}
      {kind === 'layers' && table.cases.length > 1 && (
        <Choose
          label="Of"
          w={width}
          options={uniqueBy(table.cases, ({ id }) => id).map(({ id, label }) => ({
            value: id,
            label,
          }))}
          value={chooseCase(table, plot).id}
          onChange={(chosen) => onChange({ case: chosen })}
        />
      )}
    </>
  )
}

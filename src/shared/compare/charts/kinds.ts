import type { Plot } from '../plot'
import { BAR_CHART } from './bars'
import { BREAKDOWN_CHART } from './breakdown'
import type { Chart } from './drawing'
import { HEAT_MAP } from './heat-map'
import { LAYER_CHART } from './layers'
import { LINE_CHART } from './lines'
import { PARETO_CHART } from './pareto'

/** The chart for each kind of plot. */
export const CHARTS = {
  bars: BAR_CHART,
  stacked: BREAKDOWN_CHART,
  layers: LAYER_CHART,
  lines: LINE_CHART,
  heat: HEAT_MAP,
  scatter: PARETO_CHART,
} satisfies Record<Plot['kind'], Chart>

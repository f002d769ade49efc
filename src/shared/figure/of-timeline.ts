import { LANES, SPAN_KINDS, type SpanKind } from '../../sim/explain/timeline-record'
import type { Bar, TimelineView, TimeRange } from '../../sim/explain/timeline-view'
import { shortLayerName } from '../../sim/workload/names'
import { labelPerBatch } from '../text/per-batch'
import { formatValue } from '../text/units'
import type { SpanFigure } from './figure'
import { COLORS } from './palette'
import { scaleAxis } from './bar-figure'

export const KIND_COLORS: Record<SpanKind, string> = {
  'Load inputs': COLORS[0],
  'Load weights': COLORS[1],
  'Load partial sums': COLORS[8],
  'Load addend': COLORS[4],
  Compute: COLORS[2],
  'Fill the array': COLORS[7],
  Stall: COLORS[5],
  'Store outputs': COLORS[3],
  'Store partial sums': COLORS[9],
}

function formatLength({ fromNs, toNs }: TimeRange, share = 1): string {
  return formatValue((share * (toNs - fromNs)) / 1000, 'µs')
}

/** A bar's tooltip. It gives the whole of a span, however little of that is in view. */
export function describeBar(bar: Bar): string {
  return bar.whole
    ? `${bar.kind} in ${shortLayerName(bar.whole.layer)}: ${formatLength(bar.whole)}`
    : `${bar.kind}: ${formatLength(bar, bar.share)} of these ${formatLength(bar)}, in spans too short to draw`
}

/** How long the timeline is, and of how much of it the legend gives shares. */
export function describeTimeShown(view: TimelineView): string {
  const shown = formatLength(view)
  const whole = formatLength(view.whole)
  const length = `${labelPerBatch('Time', view.batch)}: ${whole}.`
  return shown === whole ? length : `${length} The shares below are of the ${shown} in view.`
}

export function timelineFigure({ batch, bars, fromNs, toNs }: TimelineView): SpanFigure {
  const { scale, valueLabel: xLabel } = scaleAxis('µs', labelPerBatch('Time', batch), [toNs / 1000])
  const time = (ns: number): number => ns / 1000 / scale.divisor
  const kinds = SPAN_KINDS.map(({ name, lane }) => ({
    name,
    color: KIND_COLORS[name],
    spans: bars
      .filter(({ kind }) => kind === name)
      .map((bar) => {
        // The figure's table gives a span's true ends. Its drawing cuts them to the range.
        const ends = bar.whole ?? bar
        return [LANES.indexOf(lane), time(ends.fromNs), time(ends.toNs), bar.below, bar.share]
      }),
  }))
  return {
    valueLabel: 'Timeline',
    xLabel,
    lanes: LANES,
    range: [time(fromNs), time(toNs)],
    kinds: kinds.filter(({ spans }) => spans.length > 0),
  }
}

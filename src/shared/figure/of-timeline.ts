import { LANES, SPAN_KINDS, type SpanKind } from '../../sim/experiment/timeline-record'
import type { TimelineView } from '../../sim/experiment/timeline-view'
import type { SpanFigure } from './figure'
import { COLORS } from './palette'
import { scaledLabel } from './spec'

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

export function timelineFigure({ bars, fromNs, toNs }: TimelineView): SpanFigure {
  const { scale, valueLabel: xLabel } = scaledLabel('µs', 'Time', [toNs / 1000])
  const time = (ns: number): number => ns / 1000 / scale.divisor
  const kinds = SPAN_KINDS.map(({ name, lane }) => ({
    name,
    color: KIND_COLORS[name],
    spans: bars
      .filter(({ kind }) => kind === name)
      .map((bar) => [LANES.indexOf(lane), time(bar.fromNs), time(bar.toNs), bar.below, bar.share]),
  }))
  return {
    valueLabel: 'Timeline',
    xLabel,
    lanes: LANES,
    range: [time(fromNs), time(toNs)],
    kinds: kinds.filter(({ spans }) => spans.length > 0),
  }
}

import {
  LANES,
  type LayerSpan,
  SPAN_KINDS,
  type SpanKind,
  type TimelineRecord,
} from './timeline-record'

export interface TimeRange {
  readonly fromNs: number
  readonly toNs: number
}

/**
 * One span to draw. Spans shorter than a column of pixels are merged into one bar for each kind.
 */
export interface Bar extends TimeRange {
  readonly kind: SpanKind
  /** The share of its lane's height that it takes, and the share below it. */
  readonly share: number
  readonly below: number
  /** The whole span, of which the visible range may cut off a part. Absent for merged spans. */
  readonly whole?: TimeRange & { readonly layer: string }
}

export interface TimelineView extends TimeRange {
  /** The images in the run's batch. */
  readonly batch: number
  /** The time of the whole run, or of the layer that was asked for. */
  readonly whole: TimeRange
  readonly bars: readonly Bar[]
  /** The layers that are at least one column wide. */
  readonly layers: readonly LayerSpan[]
  /** The time that each kind of span takes within the range. */
  readonly totalsNs: Readonly<Record<SpanKind, number>>
}

/** A range of a timeline, reduced to the detail that the given number of columns can show. */
export function buildTimelineView(
  record: TimelineRecord,
  columns: number,
  layer?: number,
  range?: TimeRange,
): TimelineView {
  const spanned = record.layers.filter(({ index }) => index === (layer ?? index))
  const whole = { fromNs: spanned[0]!.startNs, toNs: spanned.at(-1)!.endNs }
  const { fromNs, toNs } = range ?? whole
  const width = (toNs - fromNs) / columns
  const names = new Map(record.layers.map(({ index, name }) => [index, name]))
  const bars: Bar[] = []
  const totals = SPAN_KINDS.map(() => 0)
  const short = SPAN_KINDS.map(() => new Float64Array(columns + 1))
  record.kinds.forEach((kind, span) => {
    const startNs = record.startsNs[span]!
    const endNs = record.endsNs[span]!
    const start = Math.max(fromNs, startNs)
    const end = Math.min(toNs, endNs)
    if (end <= start) return
    totals[kind]! += end - start
    if (end - start >= width) {
      bars.push({
        kind: SPAN_KINDS[kind]!.name,
        fromNs: start,
        toNs: end,
        share: 1,
        below: 0,
        whole: { fromNs: startNs, toNs: endNs, layer: names.get(record.layerIndices[span]!)! },
      })
      return
    }
    const column = Math.floor((start - fromNs) / width)
    const within = Math.min(end, fromNs + (column + 1) * width) - start
    short[kind]![column]! += within
    short[kind]![Math.min(columns, column + 1)]! += end - start - within
  })
  const stacked = LANES.map(() => new Float64Array(columns))
  const slivers = SPAN_KINDS.flatMap(({ name, lane }, kind) =>
    [...short[kind]!.subarray(0, columns)].flatMap((time, column): Bar[] => {
      if (time <= 0) return []
      const heights = stacked[LANES.indexOf(lane)]!
      const share = time / width
      const below = heights[column]!
      heights[column]! += share
      return [
        {
          kind: name,
          fromNs: fromNs + column * width,
          toNs: fromNs + (column + 1) * width,
          share,
          below,
        },
      ]
    }),
  )
  return {
    batch: record.batch,
    fromNs,
    toNs,
    whole,
    bars: [...slivers, ...bars],
    layers: record.layers.filter(
      ({ startNs, endNs }) => Math.min(toNs, endNs) - Math.max(fromNs, startNs) >= (width || 1),
    ),
    totalsNs: Object.fromEntries(
      SPAN_KINDS.map(({ name }, kind) => [name, totals[kind]!]),
    ) as Record<SpanKind, number>,
  }
}

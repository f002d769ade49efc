import { type PointerEvent, type ReactNode, useEffect, useRef } from 'react'
import { describeBar, KIND_COLORS } from '../../../shared/figure/of-timeline'
import { formatValue, chooseScale } from '../../../shared/text/units'
import { LANES, SPAN_KINDS } from '../../../sim/explain/timeline-record'
import type { TimelineView, TimeRange } from '../../../sim/explain/timeline-view'
import { shortLayerName } from '../../../sim/workload/names'

export const LABEL_WIDTH = 52
const ROW = 30
const GAP = 6
const AXIS = 22
const CHARACTER_WIDTH = 6.5
const TICK_WIDTH = 110
const INK = 'var(--mantine-color-dimmed)'
/** The first row shows the layers, and the lanes follow. */
const ROW_BY_KIND = new Map(SPAN_KINDS.map(({ name, lane }) => [name, 1 + LANES.indexOf(lane)]))

interface Props {
  readonly view: TimelineView
  /** It runs ahead of the view's own while that is being fetched. */
  readonly range: TimeRange
  readonly width: number
  /** `at` is a fraction of the range, which stays in its place. */
  readonly onZoom: (factor: number, at: number) => void
  /** By a fraction of the range. */
  readonly onPan: (by: number) => void
}

function listTicks({ fromNs, toNs }: TimeRange, most: number): { ns: number; label: string }[] {
  const least = (toNs - fromNs) / most
  const decade = 10 ** Math.floor(Math.log10(least))
  const step = [1, 2, 5, 10].map((factor) => factor * decade).find((size) => size >= least)!
  const { divisor, name } = chooseScale('µs', toNs / 1000)
  const digits = Math.max(0, -Math.floor(Math.log10(step / 1000 / divisor)))
  const first = Math.ceil(fromNs / step)
  return Array.from({ length: Math.floor(toNs / step) - first + 1 }, (_, index) => {
    const ns = (first + index) * step
    return { ns, label: `${(ns / 1000 / divisor).toFixed(digits)} ${name}` }
  })
}

function computeRowTop(row: number): number {
  return row * (ROW + GAP)
}

/** Converts a time to pixels from the left edge of the plot. */
type TimeScale = (ns: number) => number

function StallPattern(): ReactNode {
  return (
    <defs>
      <pattern
        id="stall"
        width={5}
        height={5}
        patternUnits="userSpaceOnUse"
        patternTransform="rotate(45)"
      >
        <rect width={5} height={5} fill="#fbe3d0" />
        <rect width={2.5} height={5} fill={KIND_COLORS.Stall} />
      </pattern>
    </defs>
  )
}

function LayerBoxes({ layers, x }: { layers: TimelineView['layers']; x: TimeScale }): ReactNode {
  return layers.map(({ index, name, startNs, endNs }) => {
    const left = x(startNs)
    const length = x(endNs) - x(startNs)
    const label = shortLayerName(name)
    return (
      <g key={index}>
        <title>{`${name}: ${formatValue((endNs - startNs) / 1000, 'µs')}`}</title>
        <rect
          x={left}
          width={length}
          height={ROW}
          fill="var(--mantine-color-default-border)"
          stroke="var(--mantine-color-body)"
        />
        {length > (label.length + 1) * CHARACTER_WIDTH && (
          <text x={left + length / 2} y={ROW / 2} textAnchor="middle" dominantBaseline="central">
            {label}
          </text>
        )}
      </g>
    )
  })
}

function Bars({ bars, x }: { bars: TimelineView['bars']; x: TimeScale }): ReactNode {
  return bars.map((bar, index) => {
    const { kind, fromNs, toNs, share, below } = bar
    const length = x(toNs) - x(fromNs)
    return (
      <rect
        key={index}
        x={x(fromNs)}
        y={computeRowTop(ROW_BY_KIND.get(kind)!) + ROW * (1 - below - share)}
        width={length > 8 ? length - 0.6 : length}
        height={ROW * share}
        fill={kind === 'Stall' ? 'url(#stall)' : KIND_COLORS[kind]}
      >
        {length > 3 && <title>{describeBar(bar)}</title>}
      </rect>
    )
  })
}

export function TimelineDrawing({ view, range, width, onZoom, onPan }: Props): ReactNode {
  const surface = useRef<SVGSVGElement>(null)
  const dragged = useRef<number | null>(null)
  const plot = Math.max(1, width - LABEL_WIDTH)
  // React's own wheel listeners are passive, and so could not keep the page from zooming.
  useEffect(() => {
    const svg = surface.current!
    const zoom = (event: WheelEvent): void => {
      if (!event.ctrlKey && !event.metaKey) return
      event.preventDefault()
      const at = (event.clientX - svg.getBoundingClientRect().left - LABEL_WIDTH) / plot
      onZoom(Math.exp(Math.max(-0.5, Math.min(0.5, event.deltaY / 200))), Math.max(0, at))
    }
    svg.addEventListener('wheel', zoom, { passive: false })
    return () => svg.removeEventListener('wheel', zoom)
  }, [onZoom, plot])
  const drag = (event: PointerEvent): void => {
    if (dragged.current === null) return
    onPan((dragged.current - event.clientX) / plot)
    dragged.current = event.clientX
  }

  const x = (ns: number): number =>
    Math.max(0, Math.min(plot, ((ns - range.fromNs) / (range.toNs - range.fromNs)) * plot))
  const bottom = computeRowTop(LANES.length + 1)
  return (
    <svg
      ref={surface}
      role="img"
      aria-label="Timeline of loads, compute and stores"
      width={width}
      height={bottom + AXIS}
      fontSize={11}
      fill="currentColor"
      style={{ cursor: 'grab', userSelect: 'none', touchAction: 'pan-y' }}
      onPointerDown={(event) => {
        event.currentTarget.setPointerCapture(event.pointerId)
        dragged.current = event.clientX
      }}
      onPointerMove={drag}
      onLostPointerCapture={() => (dragged.current = null)}
    >
      <StallPattern />
      {['Layer', ...LANES].map((name, row) => (
        <text key={name} y={computeRowTop(row) + ROW / 2} dominantBaseline="central" fill={INK}>
          {name}
        </text>
      ))}
      <g transform={`translate(${LABEL_WIDTH})`}>
        {LANES.map((lane, row) => (
          <rect
            key={lane}
            y={computeRowTop(row + 1)}
            width={plot}
            height={ROW}
            fill="var(--shade)"
          />
        ))}
        <LayerBoxes layers={view.layers} x={x} />
        <Bars bars={view.bars} x={x} />
        {listTicks(range, Math.max(2, plot / TICK_WIDTH)).map(({ ns, label }) => (
          <g key={ns} transform={`translate(${x(ns)} ${bottom - GAP})`} fill={INK}>
            <rect width={1} height={6} />
            <text y={18} textAnchor={x(ns) > plot - 30 ? 'end' : 'middle'}>
              {label}
            </text>
          </g>
        ))}
      </g>
    </svg>
  )
}

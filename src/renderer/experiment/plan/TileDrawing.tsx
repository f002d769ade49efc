import type { ReactNode } from 'react'
import { COLORS } from '../../../shared/figure/palette'
import type { AxisView, TensorView } from '../../../sim/explain/plan'
import type { Span } from '../../../sim/plan/axis'
import type { Axis } from '../../../sim/plan/boxes'

const WIDTH = 240
const SIDE = 150
const THINNEST = 24
const BAR = 12
const LABEL = 18
const LEFT = (WIDTH - SIDE) / 2
/** Closer lines would fill the drawing. */
const CLOSEST = 3
const INK = 'var(--mantine-color-gray-6)'
const [FIRST, SECOND] = COLORS

type Named = readonly [axis: Axis, name: string]

const LAYOUTS: Record<'map' | 'weight', { down: Named; across: Named; bars: Named[] }> = {
  map: {
    down: ['rows', 'rows'],
    across: ['columns', 'columns'],
    bars: [
      ['channels', 'channels'],
      ['groups', 'groups'],
      ['images', 'images'],
    ],
  },
  weight: {
    down: ['channels', 'filters'],
    across: ['rows', 'channels'],
    bars: [['groups', 'groups']],
  },
}

const WHOLE: AxisView = { extent: 1, trips: 1, spans: [{ start: 0, end: 1 }] }

interface GridProps {
  readonly down: AxisView
  readonly across: AxisView
  readonly width: number
  readonly height: number
}

/** A line where each tile starts, with the first tile and its neighbour painted. They overlap by the halo. */
function Grid({ down, across, width, height }: GridProps): ReactNode {
  const x = width / across.extent
  const y = height / down.extent
  const starts = ({ spans, trips }: AxisView, length: number): number[] =>
    trips * CLOSEST > length ? [] : spans.slice(1).map(({ start }) => start)
  const tile = (rows: Span, columns: Span, fill: string): ReactNode => (
    <rect
      x={columns.start * x}
      y={rows.start * y}
      width={Math.max(1, (columns.end - columns.start) * x)}
      height={Math.max(1, (rows.end - rows.start) * y)}
      fill={fill}
      fillOpacity={0.55}
    />
  )
  const path = [
    ...starts(across, width).map((at) => `M${at * x} 0v${height}`),
    ...starts(down, height).map((at) => `M0 ${at * y}h${width}`),
  ]
  const rows = down.spans[0]!
  const columns = across.spans[0]!
  return (
    <>
      {tile(rows, columns, FIRST)}
      {across.spans[1]
        ? tile(rows, across.spans[1], SECOND)
        : down.spans[1] && tile(down.spans[1], columns, SECOND)}
      <path d={path.join('')} stroke={INK} strokeWidth={0.5} />
      <rect width={width} height={height} fill="none" stroke={INK} />
    </>
  )
}

export function TileDrawing({ view: { tensor, axes } }: { readonly view: TensorView }): ReactNode {
  const layout = LAYOUTS[tensor === 'weight' ? 'weight' : 'map']
  const down = axes[layout.down[0]]
  const across = axes[layout.across[0]]
  const side = ({ extent }: AxisView): number =>
    Math.max(THINNEST, (SIDE * extent) / Math.max(down.extent, across.extent))
  const width = side(across)
  const height = side(down)
  const bars = layout.bars.filter(([axis]) => axes[axis].extent > 1)
  const caption = ([axis, name]: Named): string => {
    const { extent, trips } = axes[axis]
    return `${extent} ${name}${trips > 1 ? ` in ${trips} tiles` : ''}`
  }
  const barTop = (index: number): number => LABEL + SIDE + 4 + index * (BAR + LABEL + 4) + LABEL
  return (
    <svg
      role="img"
      aria-label={`Tiles of the ${tensor}`}
      viewBox={`0 0 ${WIDTH} ${barTop(bars.length) - LABEL}`}
      width={WIDTH}
      fontSize={11}
      textAnchor="middle"
      fill="currentColor"
    >
      <text x={WIDTH / 2} y={12}>
        {caption(layout.across)}
      </text>
      <text transform={`translate(${(WIDTH - width) / 2 - 6} ${LABEL + SIDE / 2}) rotate(-90)`}>
        {caption(layout.down)}
      </text>
      <g transform={`translate(${(WIDTH - width) / 2} ${LABEL + (SIDE - height) / 2})`}>
        <Grid down={down} across={across} width={width} height={height} />
      </g>
      {bars.map((named, index) => (
        <g key={named[0]} transform={`translate(${LEFT} ${barTop(index)})`}>
          <text x={SIDE / 2} y={-5}>
            {caption(named)}
          </text>
          <Grid down={WHOLE} across={axes[named[0]]} width={SIDE} height={BAR} />
        </g>
      ))}
    </svg>
  )
}

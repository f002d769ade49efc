import { useComputedColorScheme } from '@mantine/core'
import { useElementSize } from '@mantine/hooks'
import { type ReactNode, useEffect, useEffectEvent, useRef } from 'react'
import { init } from '../../shared/figure/echarts'
import { type Figure, listRunsByMark } from '../../shared/figure/figure'
import { buildChartOption } from '../../shared/figure/option'
import { FONT_FAMILY } from '../theme'

interface Props {
  readonly figure: Figure
  readonly plotHeight: number
  /** The run whose mark stands out. */
  readonly marked?: string | undefined
  /** Gets the runs behind the mark under the pointer. */
  readonly onHover?: (runs: readonly string[]) => void
}

export function Chart({ figure, plotHeight, marked, onHover }: Props): ReactNode {
  const { ref: frame, width } = useElementSize<HTMLDivElement>()
  const medium = useComputedColorScheme('light', { getInitialValueInEffect: false })
  const surface = useRef<HTMLDivElement>(null)
  const drawn = useRef<ReturnType<typeof init>>(null)
  const hover = useEffectEvent((runs: readonly string[]) => onHover?.(runs))
  useEffect(() => {
    if (!surface.current || width === 0) return
    const { option, height } = buildChartOption(figure, {
      medium,
      width,
      plotHeight,
      fontFamily: FONT_FAMILY,
      fontSize: 12,
      smallFontSize: 11,
    })
    const chart = (drawn.current = init(surface.current, null, { renderer: 'svg', width, height }))
    chart.setOption(option)
    chart.on('mouseover', ({ seriesIndex = 0, dataIndex }) =>
      hover(listRunsByMark(figure)[seriesIndex]?.[dataIndex] ?? []),
    )
    chart.on('mouseout', () => hover([]))
    return () => chart.dispose()
  }, [figure, width, plotHeight, medium])
  useEffect(() => {
    const chart = drawn.current
    const places = listRunsByMark(figure).flatMap((marks, seriesIndex) => {
      const dataIndex = marks.findIndex((runs) => runs.includes(marked ?? ''))
      return dataIndex < 0 ? [] : { seriesIndex, dataIndex }
    })
    if (!chart || places.length === 0) return
    chart.dispatchAction({ type: 'highlight', batch: places })
    chart.dispatchAction({ type: 'showTip', ...places[0] })
    return () => {
      if (chart.isDisposed()) return
      chart.dispatchAction({ type: 'downplay', batch: places })
      chart.dispatchAction({ type: 'updateAxisPointer', currTrigger: 'leave' })
      chart.dispatchAction({ type: 'hideTip' })
    }
  }, [figure, marked])
  const kind = 'bars' in figure ? 'Bar chart' : 'cells' in figure ? 'Heat map' : 'Plot'
  return (
    <div
      ref={frame}
      role="img"
      aria-label={`${kind} of ${figure.valueLabel}`}
      style={{ minHeight: plotHeight, overflow: 'hidden' }}
    >
      <div ref={surface} />
    </div>
  )
}

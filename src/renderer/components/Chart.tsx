import { useElementSize } from '@mantine/hooks'
import { type ReactNode, useEffect, useRef } from 'react'
import { chartOf } from '../../shared/figure/chart'
import { init } from '../../shared/figure/echarts'
import type { FigureSpec } from '../../shared/figure/spec'
import { FONT_FAMILY } from '../theme'

interface Props {
  readonly figure: FigureSpec
  readonly plotHeight: number
}

export function Chart({ figure, plotHeight }: Props): ReactNode {
  const { ref: frame, width } = useElementSize<HTMLDivElement>()
  const surface = useRef<HTMLDivElement>(null)
  useEffect(() => {
    if (!surface.current || width === 0) return
    const canvas = { width, plotHeight, fontFamily: FONT_FAMILY, fontSize: 12, smallFontSize: 11 }
    const { option, height } = chartOf(figure, { medium: 'screen', ...canvas })
    const chart = init(surface.current, null, { renderer: 'svg', width, height })
    chart.setOption(option)
    return () => chart.dispose()
  }, [figure, width, plotHeight])
  return (
    <div
      ref={frame}
      role="img"
      aria-label={`Bar chart of ${figure.valueLabel}`}
      style={{ minHeight: plotHeight, overflow: 'hidden' }}
    >
      <div ref={surface} />
    </div>
  )
}

import type { ReactNode } from 'react'
import { STYLES, WIDTH_INCHES } from '../../shared/figure/options'
import type { Sheet } from '../../shared/api/saved'
import { Segments } from '../components/Segments'

export function PageControls({
  sheet,
  onChange,
}: {
  readonly sheet: Sheet
  readonly onChange: (change: Partial<Sheet>) => void
}): ReactNode {
  const inches = WIDTH_INCHES[sheet.style]
  return (
    <>
      <Segments
        label="Style"
        options={STYLES.map((style) => [style, style.toUpperCase()])}
        value={sheet.style}
        onChange={(style) => onChange({ style })}
      />
      <Segments<1 | 2>
        label="Width"
        options={[
          [1, `Column, ${inches[1]} in`],
          [2, `Page, ${inches[2]} in`],
        ]}
        value={sheet.columns}
        onChange={(columns) => onChange({ columns })}
      />
    </>
  )
}

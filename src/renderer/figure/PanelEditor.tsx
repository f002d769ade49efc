import { Checkbox, Divider, Group, Stack, Text, TextInput } from '@mantine/core'
import type { ReactNode } from 'react'
import { type Edits, hasFreeOrder, listCategories, listSeries } from '../../shared/figure/edits'
import { type Figure, LEGENDS } from '../../shared/figure/figure'
import type { Sheet, View } from '../../shared/api/saved'
import { PlotControls } from '../compare/PlotControls'
import { useRows, usePlot } from '../compare/usePlot'
import { Segments } from '../components/Segments'
import { NameList } from './NameList'

type Panel = Sheet['panels'][number]

interface Props {
  readonly panel: Panel
  readonly onChange: (panel: Panel) => void
}

export function PanelEditor({ panel, onChange }: Props): ReactNode {
  const { source } = panel
  if ('runs' in source) return <ViewEditor panel={panel} view={source} onChange={onChange} />
  return (
    <>
      <Text size="xs" c="dimmed">
        This panel keeps the numbers that its chart had.
      </Text>
      <AppearanceEditor panel={panel} figure={source.figure} onChange={onChange} />
    </>
  )
}

function ViewEditor({ panel, view, onChange }: Props & { view: View }): ReactNode {
  const { rows } = useRows(view.runs)
  const { table, figure } = usePlot(rows, view.plot)
  return (
    <>
      <PlotControls
        rows={rows}
        table={table}
        plot={view.plot}
        narrow
        onChange={(plot) => onChange({ ...panel, source: { ...view, plot } })}
      />
      <Divider />
      {figure && <AppearanceEditor panel={panel} figure={figure} onChange={onChange} />}
    </>
  )
}

function AppearanceEditor({ panel, figure, onChange }: Props & { figure: Figure }): ReactNode {
  const { edits } = panel
  const edit = (change: Edits): void => onChange({ ...panel, edits: { ...edits, ...change } })
  const text = (
    key: 'caption' | 'valueLabel' | 'xLabel' | 'yLabel',
    label: string,
    usual?: string,
  ): ReactNode => (
    <TextInput
      size="xs"
      label={label}
      placeholder={usual}
      maxLength={300}
      value={edits[key] ?? ''}
      onChange={({ target }) => edit({ [key]: target.value })}
    />
  )
  const log = (key: 'logarithmic' | 'logarithmicX', label: string, usual = false): ReactNode => (
    <Checkbox
      size="xs"
      label={label}
      checked={edits[key] ?? usual}
      onChange={({ target }) => edit({ [key]: target.checked })}
    />
  )
  return (
    <Stack gap="xs">
      {text('caption', 'Caption')}
      {!('kinds' in figure) && text('valueLabel', 'Label of the values', figure.valueLabel)}
      {text('xLabel', 'Label of the x axis', figure.xLabel)}
      {'cells' in figure && text('yLabel', 'Label of the y axis', figure.yLabel)}
      <Group align="end" gap="sm">
        <Segments
          label="Legend"
          options={LEGENDS.filter((place) => place !== 'bottom' || !('cells' in figure)).map(
            (place) => [place, place],
          )}
          value={edits.legend ?? 'top'}
          onChange={(legend) => edit({ legend })}
        />
        <Stack gap={4}>
          {('series' in figure || ('bars' in figure && !figure.stacked)) &&
            log('logarithmic', 'Log values', figure.logarithmic)}
          {'series' in figure &&
            !figure.countsAlongX &&
            log('logarithmicX', 'Log x', figure.logarithmicX)}
        </Stack>
      </Group>
      <NameList
        label="Series"
        names={listSeries(figure)}
        order="seriesOrder"
        edits={edits}
        onChange={edit}
      />
      <NameList
        label="Categories"
        names={listCategories(figure)}
        order={hasFreeOrder(figure) ? 'categoryOrder' : undefined}
        edits={edits}
        onChange={edit}
      />
    </Stack>
  )
}

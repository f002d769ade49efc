import { ActionIcon, ColorSwatch, Group, Text } from '@mantine/core'
import { useDebouncedValue, useElementSize } from '@mantine/hooks'
import {
  IconArrowLeft,
  IconArrowRight,
  IconZoomIn,
  IconZoomOut,
  IconZoomReset,
} from '@tabler/icons-react'
import { keepPreviousData, useQuery } from '@tanstack/react-query'
import { type ReactNode, useState } from 'react'
import { describeTimeShown, KIND_COLORS, timelineFigure } from '../../../shared/figure/of-timeline'
import type { ExperimentSummary, Run } from '../../../shared/records/records'
import { formatValue } from '../../../shared/text/units'
import { SPAN_KINDS } from '../../../sim/explain/timeline-record'
import type { TimelineView, TimeRange } from '../../../sim/explain/timeline-view'
import { api } from '../../api'
import { Loaded } from '../../components/Loaded'
import { Panel } from '../../components/Panel'
import { SaveButton } from '../../components/SaveButton'
import { FigureExport } from '../../figure/FigureExport'
import { useKept } from '../../useKept'
import { LayerSelect } from '../LayerSelect'
import { RunSelect } from '../RunSelect'
import { LABEL_WIDTH, TimelineDrawing } from './TimelineDrawing'

const COLUMN_WIDTH = 2
const SHORTEST_NS = 20
const SETTLE_MS = 60

interface Props {
  readonly experiment: ExperimentSummary
  /** The finished runs of one comparison. */
  readonly runs: readonly Run[]
}

export function TimelinePanel({ experiment, runs }: Props): ReactNode {
  const { comparison } = runs[0]!
  const [chosen, setRun] = useKept<string>(`run of timeline ${experiment.id} ${comparison}`)
  const run = (runs.find(({ id }) => id === chosen) ?? runs[0]!).id
  const [layer, setLayer] = useKept<number>(`layer of timeline ${experiment.id} ${comparison}`)
  const place = { experiment: experiment.id, layer }
  const save = (
    <Group>
      <SaveButton
        name={`${experiment.name} timeline`}
        ending="json"
        make={() => api.onChip.perfetto({ ...place, runs: [run] })}
      >
        For Perfetto
      </SaveButton>
    </Group>
  )
  return (
    <Panel title="Timeline" actions={save}>
      <Group>
        <RunSelect aria-label="Scheme of the timeline" runs={runs} value={run} onChange={setRun} />
        <LayerSelect
          aria-label="Layer of the timeline"
          placeholder="All layers"
          clearable
          layers={[...runs[0]!.layers.entries()]}
          value={layer}
          onChange={setLayer}
        />
      </Group>
      <Timeline key={`${run} ${layer}`} place={{ ...place, run }} />
    </Panel>
  )
}

/** A range of this start and length, moved and cut to lie within the whole. */
function within(whole: TimeRange, fromNs: number, length: number): TimeRange {
  const kept = Math.min(whole.toNs - whole.fromNs, length)
  const start = Math.max(whole.fromNs, Math.min(whole.toNs - kept, fromNs))
  return { fromNs: start, toNs: start + kept }
}

function Timeline({
  place,
}: {
  place: { experiment: string; run: string; layer: number | undefined }
}): ReactNode {
  const { ref, width } = useElementSize<HTMLDivElement>()
  const [chosen, setChosen] = useState<TimeRange>()
  const [range] = useDebouncedValue(chosen, SETTLE_MS)
  const columns = Math.floor((width - LABEL_WIDTH) / COLUMN_WIDTH)
  const timeline = useQuery({
    queryKey: ['timeline', place, range, columns],
    queryFn: () => api.onChip.timeline({ ...place, range, columns }),
    enabled: columns > 0,
    placeholderData: keepPreviousData,
    staleTime: Infinity,
    gcTime: 0,
  })
  const draw = (view: TimelineView): ReactNode => {
    const { whole } = view
    if (whole.toNs === whole.fromNs)
      return <Text size="sm">This layer takes no time of its own.</Text>
    const zoom = (factor: number, at = 0.5): void =>
      setChosen(({ fromNs, toNs } = whole) => {
        const length = Math.max(SHORTEST_NS, factor * (toNs - fromNs))
        return within(whole, fromNs + at * (toNs - fromNs - length), length)
      })
    const pan = (by: number): void =>
      setChosen(({ fromNs, toNs } = whole) =>
        within(whole, fromNs + by * (toNs - fromNs), toNs - fromNs),
      )
    const controls = [
      ['Zoom in', IconZoomIn, () => zoom(1 / 3)],
      ['Zoom out', IconZoomOut, () => zoom(3)],
      ['Earlier', IconArrowLeft, () => pan(-0.5)],
      ['Later', IconArrowRight, () => pan(0.5)],
      ['Show all', IconZoomReset, () => setChosen(undefined)],
    ] as const
    return (
      <>
        <Text size="sm" c="dimmed" mb="xs">
          {describeTimeShown(view)}
        </Text>
        <TimelineDrawing
          view={view}
          range={chosen ?? whole}
          width={width}
          onZoom={zoom}
          onPan={pan}
        />
        <Group justify="space-between">
          <Legend view={view} />
          <Group gap={4}>
            <Text size="xs" c="dimmed" mr="xs">
              Drag to move; Ctrl and the wheel zoom.
            </Text>
            {controls.map(([label, Icon, act]) => (
              <ActionIcon
                key={label}
                variant="default"
                aria-label={label}
                title={label}
                onClick={act}
              >
                <Icon size={16} />
              </ActionIcon>
            ))}
            <FigureExport source={{ figure: timelineFigure(view) }} title="Timeline" wide />
          </Group>
        </Group>
      </>
    )
  }
  return (
    <div ref={ref} style={{ overflow: 'hidden' }}>
      <Loaded query={timeline}>{draw}</Loaded>
    </div>
  )
}

/** Each kind of span, with its share of the time shown. */
function Legend({ view: { totalsNs, fromNs, toNs } }: { view: TimelineView }): ReactNode {
  return (
    <Group gap="md" role="list" aria-label="Shares of the time shown">
      {SPAN_KINDS.filter(({ name }) => totalsNs[name] > 0).map(({ name }) => (
        <Group key={name} gap={6} role="listitem">
          <ColorSwatch color={KIND_COLORS[name]} size={11} radius={2} withShadow={false} />
          <Text size="sm">{`${name} ${formatValue(totalsNs[name] / (toNs - fromNs), 'fraction')}`}</Text>
        </Group>
      ))}
    </Group>
  )
}

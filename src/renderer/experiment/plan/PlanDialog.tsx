import { Code, Group, Modal, Progress, SimpleGrid, Stack, Table, Text } from '@mantine/core'
import { keepPreviousData, useQuery } from '@tanstack/react-query'
import { type ReactNode, useMemo } from 'react'
import { COLORS } from '../../../shared/figure/palette'
import { buildBarFigure } from '../../../shared/figure/bar-figure'
import { labelPerBatch } from '../../../shared/text/per-batch'
import { describeNest, describeSteps, TENSOR_ROWS } from '../../../shared/text/plan'
import type { Run } from '../../../shared/records/records'
import type { PlanView } from '../../../sim/explain/plan'
import { api } from '../../api'
import { Chart } from '../../components/Chart'
import { Loaded } from '../../components/Loaded'
import { FigureExport } from '../../figure/FigureExport'
import { LayerSelect } from '../LayerSelect'
import { RunSelect } from '../RunSelect'
import { TileDrawing } from './TileDrawing'

interface Shown {
  readonly run: string
  readonly layer: number
}

interface Props {
  readonly experiment: string
  /** The finished runs of one comparison. */
  readonly runs: readonly Run[]
  readonly shown: Shown
  readonly onChange: (shown: Shown | null) => void
}

export function PlanDialog({ experiment, runs, shown, onChange }: Props): ReactNode {
  const plan = useQuery({
    queryKey: ['plan', experiment, shown],
    queryFn: () => api.experiments.plan({ experiment, ...shown }),
    placeholderData: keepPreviousData,
    staleTime: Infinity,
  })
  return (
    <Modal
      opened
      onClose={() => onChange(null)}
      title="Plan"
      size={1040}
      closeButtonProps={{ 'aria-label': 'Close' }}
    >
      <Stack>
        <Group>
          <LayerSelect
            aria-label="Layer"
            layers={[...runs[0]!.layers.entries()]}
            value={shown.layer}
            onChange={(layer = 0) => onChange({ ...shown, layer })}
          />
          <RunSelect
            aria-label="Scheme"
            runs={runs}
            value={shown.run}
            onChange={(run) => onChange({ ...shown, run })}
          />
          <Text size="sm" c="dimmed">
            {plan.data && describeSteps(plan.data)}
          </Text>
        </Group>
        <Loaded query={plan}>
          {(view) =>
            view.fusedInto === null ? <Plan view={view} /> : <Text>{describeNest(view)}</Text>
          }
        </Loaded>
      </Stack>
    </Modal>
  )
}

function Plan({ view }: { view: PlanView }): ReactNode {
  const { tensors, batch } = view
  const traffic = useMemo(
    () =>
      buildBarFigure(
        'count',
        labelPerBatch('Elements', batch),
        tensors.map(({ tensor }) => tensor),
        [
          {
            name: 'Moved',
            color: COLORS[0],
            hatch: 'none',
            values: tensors.map(({ moved }) => moved),
          },
          {
            name: 'Compulsory',
            color: COLORS[7],
            hatch: 'rising',
            values: tensors.map(({ compulsory }) => compulsory),
          },
        ],
      ),
    [tensors, batch],
  )
  const body = [
    [
      'Tiles. The first two are painted, and overlap by the halo',
      ...tensors.map((each) => <TileDrawing key={each.tensor} view={each} />),
    ],
    [
      'Buffer',
      ...tensors.map(({ tensor, roomBytes, bufferBytes }) => (
        <Progress
          key={tensor}
          aria-label={`Use of the ${tensor} buffer`}
          size="lg"
          value={(100 * roomBytes) / bufferBytes}
        />
      )),
    ],
    ...TENSOR_ROWS.map(([label, text]) => [label, ...tensors.map(text)]),
  ]
  return (
    <>
      <SimpleGrid cols={{ base: 1, md: 2 }}>
        <Code block aria-label="Loop nest" style={{ whiteSpace: 'pre-wrap' }}>
          {describeNest(view).join('\n')}
        </Code>
        <Stack gap={0}>
          <Group justify="end">
            <FigureExport source={{ figure: traffic }} title="Traffic by tensor" />
          </Group>
          <Chart figure={traffic} plotHeight={140} />
        </Stack>
      </SimpleGrid>
      <Table
        fz={13}
        verticalSpacing={3}
        className="plan"
        data={{ head: ['Tensor', ...tensors.map(({ tensor }) => tensor)], body }}
      />
      {view.notes.map((note) => (
        <Text key={note} size="sm">
          {note}
        </Text>
      ))}
    </>
  )
}

import { Group, Text } from '@mantine/core'
import { useQuery } from '@tanstack/react-query'
import { type ReactNode, useMemo, useState } from 'react'
import { describeUnits } from '../../../shared/text/banks'
import { splitFigure } from '../../../shared/figure/of-banks'
import { sliceCategories } from '../../../shared/figure/bar-figure'
import type { ExperimentSummary, Run } from '../../../shared/records/records'
import type { BankSplit } from '../../../sim/methods/rolling/explain/bank-report'
import { api } from '../../api'
import { Chart } from '../../components/Chart'
import { FigureExport } from '../../figure/FigureExport'
import { Loaded } from '../../components/Loaded'
import { Panel } from '../../components/Panel'
import { SaveButton } from '../../components/SaveButton'
import { usePages } from '../../components/usePages'
import { RunSelect } from '../RunSelect'
import { Occupancy } from './Occupancy'

interface Props {
  readonly experiment: ExperimentSummary
  /** The finished runs of one comparison that split the SRAM anew. */
  readonly runs: readonly Run[]
}

export function BanksPanel({ experiment, runs }: Props): ReactNode {
  const [id, setId] = useState(runs[0]!.id)
  const run = runs.find((each) => each.id === id)!
  const place = { experiment: experiment.id, run: id }
  const split = useQuery({
    queryKey: ['split', place],
    queryFn: () => api.onChip.split(place),
    staleTime: Infinity,
  })
  const actions = (
    <Group gap="xs">
      {split.data?.unit === 'subBlock' && (
        <SaveButton
          name={`${experiment.name} ${run.scheme} programs`}
          ending="csv"
          make={() => api.onChip.programs(place)}
        >
          Generator programs
        </SaveButton>
      )}
      {split.data && (
        <FigureExport
          source={{ figure: splitFigure(split.data) }}
          title={`The split of the SRAM under ${run.scheme}`}
        />
      )}
    </Group>
  )
  return (
    <Panel title="Split of the SRAM" actions={actions}>
      <Group>
        <RunSelect aria-label="Scheme of the split" runs={runs} value={id} onChange={setId} />
        <Text size="sm" c="dimmed">
          {split.data &&
            `${describeUnits(split.data)}. A layer without a bar is fused away, or keeps the buffers as given.`}
        </Text>
      </Group>
      <Loaded query={split}>
        {(data) => data && <Split key={id} place={place} split={data} />}
      </Loaded>
    </Panel>
  )
}

function Split({
  place,
  split,
}: {
  place: { experiment: string; run: string }
  split: BankSplit
}): ReactNode {
  const { rows, first, pager } = usePages(split.layers)
  const { length } = rows
  const figure = useMemo(
    () => sliceCategories(splitFigure(split), first, length),
    [split, first, length],
  )
  const simulated = [...split.layers.entries()].filter(([, layer]) => layer.simulated)
  return (
    <>
      <Chart figure={figure} plotHeight={170} />
      {pager}
      {simulated.length > 0 && <Occupancy place={place} layers={simulated} />}
    </>
  )
}

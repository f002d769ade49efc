import { Group, Select, SimpleGrid, Table, Text } from '@mantine/core'
import { useQuery } from '@tanstack/react-query'
import { type ReactNode, useMemo } from 'react'
import { boundCells, boundHeader, listBoundNotes, chooseObjective } from '../../shared/text/bounds'
import { rooflineFigure } from '../../shared/figure/of-bounds'
import type { ExperimentSummary, Run } from '../../shared/records/records'
import type { BoundView } from '../../sim/explain/bounds'
import { type Objective, OBJECTIVES } from '../../sim/methods/best/goal'
import { api } from '../api'
import { Chart } from '../components/Chart'
import { FigureExport } from '../figure/FigureExport'
import { Loaded } from '../components/Loaded'
import { Panel } from '../components/Panel'
import { usePages } from '../components/usePages'
import { useKept } from '../useKept'
import { RunSelect } from './RunSelect'

interface Props {
  readonly experiment: ExperimentSummary
  /** The finished runs of one comparison of a network. */
  readonly runs: readonly Run[]
}

export function BoundPanel({ experiment, runs }: Props): ReactNode {
  const [id, setId] = useKept<string>('run of bounds')
  const [chosen, setObjective] = useKept<Objective>('objective of bounds')
  const run = runs.find((each) => each.id === id) ?? runs.find(({ search }) => search) ?? runs[0]!
  const objective = chosen ?? chooseObjective(run)
  const place = { experiment: experiment.id, run: run.id }
  const bounds = useQuery({
    queryKey: ['bounds', place],
    queryFn: () => api.best.bounds(place),
    staleTime: Infinity,
  })
  const figure = useMemo(() => bounds.data && rooflineFigure(bounds.data), [bounds.data])
  return (
    <Panel
      title="Distance from the limit"
      actions={
        figure && (
          <FigureExport
            source={{ figure }}
            title={`The roofline of ${run.workload} under ${run.scheme}`}
          />
        )
      }
    >
      <Group>
        <RunSelect aria-label="Scheme of the bounds" runs={runs} value={run.id} onChange={setId} />
        <Select
          aria-label="Objective of the bounds"
          allowDeselect={false}
          data={OBJECTIVES}
          value={objective}
          onChange={(value) => setObjective(OBJECTIVES.find((each) => each === value))}
        />
        <Text size="sm" c="dimmed">
          {bounds.data && listBoundNotes(bounds.data, objective).join(' ')}
        </Text>
      </Group>
      <Loaded query={bounds}>
        {(view) => (
          <SimpleGrid cols={{ base: 1, xl: figure ? 2 : 1 }}>
            {figure && <Chart figure={figure} plotHeight={260} />}
            <Gaps view={view} objective={objective} />
          </SimpleGrid>
        )}
      </Loaded>
    </Panel>
  )
}

function Gaps({ view, objective }: { view: BoundView; objective: Objective }): ReactNode {
  const { rows, pager } = usePages([view.total, ...view.layers.filter(({ limit }) => limit)])
  const data = {
    head: boundHeader(view, objective),
    body: rows.map((row) => boundCells(row, objective)),
  }
  return (
    <div>
      <Table.ScrollContainer minWidth={400} maxHeight={320} type="native" tabIndex={0}>
        <Table stickyHeader fz={13} verticalSpacing={2} className="numbers front" data={data} />
      </Table.ScrollContainer>
      {pager}
    </div>
  )
}

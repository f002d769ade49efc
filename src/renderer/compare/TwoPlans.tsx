import { Button, Code, Group, Table, Text } from '@mantine/core'
import { useQuery, type UseQueryResult } from '@tanstack/react-query'
import { memo, type ReactNode, useState } from 'react'
import { describeCase, isOfRequests } from '../../shared/comparison'
import type { Entry } from '../../shared/compare/facets'
import { describeNest, describeSteps, TENSOR_ROWS } from '../../shared/plan-text'
import type { SourcedRun } from '../../shared/records'
import type { PlanView } from '../../sim/experiment/plan-view'
import { api } from '../api'
import { Choose } from '../components/Choose'
import { Panel } from '../components/Panel'
import { Problem } from '../components/Problem'
import { LayerSelect } from '../experiment/LayerSelect'
import { TileDrawing } from '../experiment/plan/TileDrawing'
import { useRuns } from '../queries'

export const TwoPlans = memo(function TwoPlans({
  entries,
}: {
  readonly entries: readonly Entry[]
}): ReactNode {
  const [shown, setShown] = useState(false)
  const runs = entries.map(({ run }) => run).filter((run) => !isOfRequests(run))
  if (runs.length < 2) return null
  const show = (
    <Button size="xs" variant="light" onClick={() => setShown(!shown)}>
      {shown ? 'Hide the plans' : 'Show the plans'}
    </Button>
  )
  return (
    <Panel title="Two plans side by side" actions={show}>
      {shown && <Chosen runs={runs} />}
    </Panel>
  )
})

function usePlan({ id, experiment }: SourcedRun, layer: number): UseQueryResult<PlanView> {
  return useQuery({
    queryKey: ['plan', id, layer],
    queryFn: () => api.experiments.plan({ experiment: experiment.id, run: id, layer }),
    staleTime: Infinity,
  })
}

function Chosen({ runs }: { runs: readonly SourcedRun[] }): ReactNode {
  const [ids, setIds] = useState<{ left?: string | undefined; right?: string | undefined }>({})
  const [layer, setLayer] = useState(0)
  const left = runs.find(({ id }) => id === ids.left) ?? runs[0]!
  const rivals = runs.filter(({ workload }) => workload === left.workload)
  const right =
    rivals.find(({ id }) => id === ids.right) ?? rivals.find((run) => run !== left) ?? left
  const layers = useRuns([left.id], true).data?.[0]?.layers ?? []
  const [a, b] = [usePlan(left, layer), usePlan(right, layer)]
  const optionsOf = (some: readonly SourcedRun[]): { value: string; label: string }[] =>
    some.map((run) => ({ value: run.id, label: `${run.id}: ${run.scheme}, ${describeCase(run)}` }))
  return (
    <>
      <Group align="end" grow>
        <LayerSelect
          label="Layer"
          layers={[...layers.entries()]}
          value={layer}
          onChange={(index = 0) => setLayer(index)}
        />
        <Choose
          size="sm"
          label="Left"
          options={optionsOf(runs)}
          value={left.id}
          onChange={(id) => {
            setIds({ ...ids, left: id })
            if (!rivals.some((run) => run.id === id)) setLayer(0)
          }}
        />
        <Choose
          size="sm"
          label="Right"
          options={optionsOf(rivals)}
          value={right.id}
          onChange={(id) => setIds({ ...ids, right: id })}
        />
      </Group>
      <Problem error={a.error ?? b.error} />
      {a.data && b.data && <Plans views={[a.data, b.data]} names={[left.scheme, right.scheme]} />}
    </>
  )
}

function Plans({
  views,
  names,
}: {
  views: readonly PlanView[]
  names: readonly string[]
}): ReactNode {
  const row = (label: string, cells: ReactNode[]): ReactNode => (
    <Table.Tr
      key={label}
      className={typeof cells[0] === 'string' && cells[0] !== cells[1] ? 'differs' : undefined}
    >
      <Table.Th scope="row" fw={500}>
        {label}
      </Table.Th>
      {cells.map((cell, side) => (
        <Table.Td key={side} valign="top">
          {cell}
        </Table.Td>
      ))}
    </Table.Tr>
  )
  const tensors = [
    ...new Set(
      views.flatMap((view) =>
        view.fusedInto === null ? view.tensors.map(({ tensor }) => tensor) : [],
      ),
    ),
  ]
  return (
    <>
      <Table fz={13} verticalSpacing={3} layout="fixed" className="wraps">
        <Table.Tbody>
          {row(
            'Scheme',
            names.map((name) => <b>{name}</b>),
          )}
          {row('Steps', views.map(describeSteps))}
          {row(
            'Loops',
            views.map((view) => (
              <Code block style={{ whiteSpace: 'pre-wrap' }}>
                {describeNest(view).join('\n')}
              </Code>
            )),
          )}
          {tensors.flatMap((name) => {
            const sides = views.map((view) =>
              view.fusedInto === null
                ? view.tensors.find(({ tensor }) => tensor === name)
                : undefined,
            )
            return [
              row(
                `Tiles of the ${name}`,
                sides.map((side) => side && <TileDrawing view={side} />),
              ),
              ...TENSOR_ROWS.map(([label, text]) =>
                row(
                  `${label}, ${name}`,
                  sides.map((side) => (side ? text(side) : 'none')),
                ),
              ),
            ]
          })}
        </Table.Tbody>
      </Table>
      <Text size="xs" c="dimmed">
        Rows that differ are shaded.
      </Text>
    </>
  )
}

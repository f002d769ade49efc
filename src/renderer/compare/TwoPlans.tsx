import { Button, Group } from '@mantine/core'
import { memo, type ReactNode } from 'react'
import { describeCase, isOfRequests } from '../../shared/compare/comparison'
import { listRuns, type Row } from '../../shared/compare/row'
import type { SourcedRun } from '../../shared/records/records'
import { Choose } from '../components/Choose'
import { Loaded } from '../components/Loaded'
import { Panel } from '../components/Panel'
import { PlanPair, type Side } from '../experiment/plan/PlanPair'
import { useRuns } from '../queries'
import { useKept } from '../useKept'

export const TwoPlans = memo(function TwoPlans({
  rows,
}: {
  readonly rows: readonly Row[]
}): ReactNode {
  const [shown, setShown] = useKept<boolean>('two plans')
  const runs = listRuns(rows).filter((run) => !isOfRequests(run))
  if (runs.length < 2) return null
  const show = (
    <Button size="xs" variant="light" onClick={() => setShown(!shown)}>
      {shown ? 'Hide the plans' : 'Show the plans'}
    </Button>
  )
  return (
    <Panel title="Two plans side by side" actions={show}>
      {shown && <PlanChooser runs={runs} />}
    </Panel>
  )
})

function describeRun(run: SourcedRun): string {
  return `${run.id}: ${run.scheme}, ${describeCase(run)} (${run.experiment.name})`
}

function PlanChooser({ runs }: { runs: readonly SourcedRun[] }): ReactNode {
  const [ids = {}, setIds] = useKept<{ left?: string | undefined; right?: string | undefined }>(
    'two runs',
  )
  const [layer, setLayer] = useKept<string>('layer of two plans')
  const left = runs.find(({ id }) => id === ids.left) ?? runs[0]!
  const rivals = runs.filter(({ workload }) => workload === left.workload)
  const right =
    rivals.find(({ id }) => id === ids.right) ?? rivals.find((run) => run !== left) ?? left
  const withLayers = useRuns([...new Set([left.id, right.id])], true)
  const choice = (
    key: keyof typeof ids,
    among: readonly SourcedRun[],
    value: string,
  ): ReactNode => (
    <Choose
      size="sm"
      label={key === 'left' ? 'Left' : 'Right'}
      options={among.map((run) => ({ value: run.id, label: describeRun(run) }))}
      value={value}
      onChange={(id) => setIds({ ...ids, [key]: id })}
    />
  )
  const plans = (full: readonly SourcedRun[]): ReactNode => {
    const toSide = (run: SourcedRun): Side => ({
      experiment: run.experiment.id,
      run: full.find(({ id }) => id === run.id)!,
      name: describeRun(run),
    })
    return (
      <PlanPair
        sides={[toSide(left), toSide(right)]}
        among={runs}
        layer={layer}
        onLayer={setLayer}
      />
    )
  }
  return (
    <>
      <Group align="end" grow>
        {choice('left', runs, left.id)}
        {choice('right', rivals, right.id)}
      </Group>
      <Loaded query={withLayers}>{plans}</Loaded>
    </>
  )
}

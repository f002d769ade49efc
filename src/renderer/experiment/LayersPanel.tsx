import { Group, Modal, Stack, Text } from '@mantine/core'
import { type ReactNode, useMemo, useState } from 'react'
import { addLayers } from '../../shared/compare/draw'
import { drawExperiment } from '../../shared/compare/experiment'
import { toRow } from '../../shared/compare/run-to-row'
import { sliceCategories } from '../../shared/figure/bar-figure'
import type { ExperimentSummary, Run } from '../../shared/records/records'
import type { Metric } from '../../sim/run/metrics'
import { Chart } from '../components/Chart'
import { Panel } from '../components/Panel'
import { usePages } from '../components/usePages'
import { FigureExport } from '../figure/FigureExport'
import { useKept } from '../useKept'
import { LayerTable } from './LayerTable'
import { PlanDialog } from './plan/PlanDialog'
import { PlanPair, type Side } from './plan/PlanPair'
import { RunSelect } from './RunSelect'

interface Props {
  readonly experiment: ExperimentSummary
  /** The finished runs of one comparison. */
  readonly runs: readonly Run[]
  readonly allRuns: readonly Run[]
  readonly metric: Metric
}

type Compared = readonly [Run, Run]

/** The two runs that were chosen. At first, one that was searched stands against the next. */
function pickCompared(runs: readonly Run[], ids: readonly string[]): Compared | undefined {
  const first =
    runs.find(({ id }) => id === ids[0]) ?? runs.find(({ search }) => search) ?? runs[0]!
  const others = runs.filter((run) => run !== first)
  const second = others.find(({ id }) => id === ids[1]) ?? others[0]
  return second && [first, second]
}

export function LayersPanel({ experiment, runs, allRuns, metric }: Props): ReactNode {
  const [ids = [], setIds] = useKept<readonly string[]>('difference of layers')
  const [plan, setPlan] = useState<{ run: string; layer: number } | null>(null)
  const [layer, setLayer] = useState<string>()
  const compared = pickCompared(runs, ids)
  const choice = compared && <ChooseTwo runs={runs} compared={compared} onChange={setIds} />
  const toSide = (run: Run): Side => ({ experiment: experiment.id, run, name: run.scheme })
  const source = {
    runs: runs.map(({ id }) => id),
    plot: { kind: 'layers', metric: metric.name, by: 'scheme', where: {} },
  } as const
  return (
    <Panel
      title="Layers"
      actions={
        <FigureExport
          source={source}
          title={`${experiment.name} ${metric.name} layers`}
          wide
          projectId={experiment.projectId}
        />
      }
    >
      <LayersChart experiment={experiment} runs={runs} allRuns={allRuns} metric={metric} />
      {choice}
      <LayerTable
        runs={runs}
        allRuns={allRuns}
        metric={metric}
        compared={compared}
        onOpenLayer={({ key, indices }) =>
          compared ? setLayer(key) : setPlan({ run: runs[0]!.id, layer: indices[0]! })
        }
        onOpenPlan={(run, index) => setPlan({ run, layer: index })}
      />
      {plan && (
        <PlanDialog experiment={experiment.id} runs={runs} shown={plan} onChange={setPlan} />
      )}
      {compared && layer !== undefined && (
        <Modal
          opened
          onClose={() => setLayer(undefined)}
          title="Two plans side by side"
          size={1040}
          closeButtonProps={{ 'aria-label': 'Close' }}
        >
          <Stack>
            <PlanPair
              sides={[toSide(compared[0]), toSide(compared[1])]}
              among={allRuns}
              layer={layer}
              onLayer={setLayer}
            />
          </Stack>
        </Modal>
      )}
    </Panel>
  )
}

function LayersChart({
  experiment: { id, name, createdAt },
  runs,
  allRuns,
  metric,
}: Props): ReactNode {
  const { rows: page, first, pager } = usePages(runs[0]!.layers)
  const { length } = page
  // The whole experiment decides the schemes' colours, and whether values are per image.
  const whole = useMemo(() => {
    const rows = allRuns.map((run) => toRow({ ...run, experiment: { id, name, createdAt } }))
    const selection = {
      metric: metric.name,
      view: 'layers',
      comparison: runs[0]!.comparison,
    } as const
    return drawExperiment(addLayers(rows, runs), selection)
  }, [id, name, createdAt, allRuns, runs, metric])
  const figure = useMemo(() => sliceCategories(whole, first, length), [whole, first, length])
  return (
    <>
      <Chart figure={figure} plotHeight={230} />
      {pager}
    </>
  )
}

/** Chooses the two runs of the difference. Choosing for one side the scheme of the other exchanges the two. */
function ChooseTwo({
  runs,
  compared: [{ id: first }, { id: second }],
  onChange,
}: {
  runs: readonly Run[]
  compared: Compared
  onChange: (ids: readonly string[]) => void
}): ReactNode {
  return (
    <Group gap="xs">
      <Text size="sm">Difference:</Text>
      <RunSelect
        aria-label="Scheme of the difference"
        size="xs"
        runs={runs}
        value={first}
        onChange={(id) => onChange([id, id === second ? first : second])}
      />
      <Text size="sm">minus</Text>
      <RunSelect
        aria-label="Baseline of the difference"
        size="xs"
        runs={runs}
        value={second}
        onChange={(id) => onChange([id === first ? second : first, id])}
      />
      <Text size="sm" c="dimmed">
        Click a layer for its two plans. A fused layer counts in its host.
      </Text>
    </Group>
  )
}

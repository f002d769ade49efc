import { type ReactNode, useMemo, useState } from 'react'
import type { Entry } from '../../shared/compare/facets'
import type { Plot } from '../../shared/compare/plot'
import type { SourcedRun } from '../../shared/api/records'
import { listNotes } from '../../shared/text/run-notes'
import { Chart } from '../components/Chart'
import { Empty } from '../components/Empty'
import { Notes } from '../components/Notes'
import { Panel } from '../components/Panel'
import { FigureExport } from '../figure/FigureExport'
import { AnswerPanel } from './AnswerPanel'
import { ChartCaveats } from './ChartCaveats'
import { ComparedRuns } from './ComparedRuns'
import { Differences } from './Differences'
import { PlotControls } from './PlotControls'
import { TwoPlans } from './TwoPlans'
import { usePlot } from './usePlot'

interface Props {
  readonly projectId: string
  readonly title: string
  /** Finished or not. */
  readonly runs: readonly SourcedRun[]
  readonly entries: readonly Entry[]
  readonly plot: Plot
  readonly onChange: (plot: Plot) => void
}

export function Comparison({ projectId, title, runs, entries, plot, onChange }: Props): ReactNode {
  const { reading, figure, caveats, fault } = usePlot(runs, entries, plot)
  const [inChart, setInChart] = useState<readonly string[]>([])
  const [inTable, setInTable] = useState<string>()
  const notes = useMemo(() => listNotes(entries.map(({ run }) => run)), [entries])
  const actions = figure && (
    <FigureExport
      source={{ runs: runs.map(({ id }) => id), plot }}
      title={`${title} ${reading!.metric.label}`}
      wide={plot.kind === 'layers'}
      projectId={projectId}
    />
  )
  return (
    <>
      {reading && (
        <AnswerPanel
          projectId={projectId}
          arrangement={reading}
          runs={runs}
          metric={reading.metric.name}
          kept={plot.by === 'experiment' || plot.where.experiment ? undefined : { plot }}
        />
      )}
      <Panel title="Chart" actions={actions}>
        <PlotControls entries={entries} reading={reading} plot={plot} onChange={onChange} />
        {fault && <Empty>{fault.message}</Empty>}
        {figure && <Chart figure={figure} plotHeight={230} marked={inTable} onHover={setInChart} />}
        {/* The answer above has said how the schemes' switches differ. */}
        {caveats && <ChartCaveats caveats={{ ...caveats, switches: undefined }} />}
        {reading && <ComparedRuns reading={reading} marked={inChart} onHover={setInTable} />}
      </Panel>
      {reading && <Differences reading={reading} />}
      {reading && <TwoPlans entries={reading.entries} />}
      <Notes notes={notes} />
    </>
  )
}

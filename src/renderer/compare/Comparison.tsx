import { type ReactNode, useMemo, useState } from 'react'
import type { Plot } from '../../shared/compare/plot'
import { listRuns, type Row } from '../../shared/compare/row'
import { listNotes } from '../../shared/compare/run-notes'
import { Chart } from '../components/Chart'
import { Empty } from '../components/Empty'
import { Notes } from '../components/Notes'
import { Panel } from '../components/Panel'
import { ResultTabs, type TabAddress } from '../experiment/ResultTabs'
import { FigureExport } from '../figure/FigureExport'
import { AnswerPanel } from './AnswerPanel'
import { ChartCaveats } from './ChartCaveats'
import { ComparedRuns } from './ComparedRuns'
import { Differences } from './Differences'
import { InsideRuns } from './InsideRuns'
import { PlotControls } from './PlotControls'
import { TwoPlans } from './TwoPlans'
import { usePlot } from './usePlot'

interface Props {
  readonly projectId: string
  readonly title: string
  /** Finished or not. */
  readonly rows: readonly Row[]
  readonly plot: Plot
  readonly onChange: (plot: Plot) => void
  readonly address: TabAddress
}

export function Comparison(props: Props): ReactNode {
  const { rows, plot, address } = props
  const { tab } = address
  const drawn = usePlot(rows, plot)
  const notes = useMemo(() => listNotes(listRuns(rows)), [rows])
  // The other tabs follow the chart's filters, while it can be drawn.
  const shown = drawn.table?.rows ?? rows
  return (
    <ResultTabs address={address}>
      {tab === 'layers' && <TwoPlans rows={shown} />}
      {tab === 'summary' ? (
        <Summary {...props} drawn={drawn} />
      ) : (
        <InsideRuns tab={tab} rows={shown} metric={plot.metric} />
      )}
      {(tab === 'summary' || tab === 'settings') && <Notes notes={notes} />}
    </ResultTabs>
  )
}

function Summary({
  projectId,
  title,
  rows,
  plot,
  onChange,
  drawn,
}: Props & { readonly drawn: ReturnType<typeof usePlot> }): ReactNode {
  const { table, figure, caveats, fault } = drawn
  const [inChart, setInChart] = useState<readonly string[]>([])
  const [inTable, setInTable] = useState<string>()
  const actions = figure && (
    <FigureExport
      source={{ runs: rows.map(({ id }) => id), plot }}
      title={`${title} ${table!.metric.label}`}
      wide={plot.kind === 'layers'}
      projectId={projectId}
    />
  )
  return (
    <>
      {table && (
        <AnswerPanel
          projectId={projectId}
          arrangement={table}
          rows={rows}
          metric={table.metric.name}
          kept={plot.by === 'experiment' || plot.where.experiment ? undefined : { plot }}
        />
      )}
      <Panel title="Chart" actions={actions}>
        <PlotControls rows={rows} table={table} plot={plot} onChange={onChange} />
        {fault && <Empty>{fault.message}</Empty>}
        {figure && <Chart figure={figure} plotHeight={230} marked={inTable} onHover={setInChart} />}
        {/* The answer above has said how the schemes' switches differ. */}
        {caveats && <ChartCaveats caveats={{ ...caveats, switches: undefined }} />}
        {table && <ComparedRuns table={table} marked={inChart} onHover={setInTable} />}
      </Panel>
      {table && <Differences table={table} />}
    </>
  )
}

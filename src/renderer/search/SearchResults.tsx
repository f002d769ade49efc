import { List, SegmentedControl, SimpleGrid, Table, Text } from '@mantine/core'
import { type ReactNode, useMemo, useState } from 'react'
import {
  describeSearch,
  OBJECTIVE_LABELS,
  optimaRows,
  penaltyRows,
} from '../../shared/text/hardware-search'
import { penaltyFigure, spaceFigure } from '../../shared/figure/of-search'
import type { SearchResult } from '../../sim/methods/deepopt/hardware-search/search'
import { type Objective, OBJECTIVES } from '../../sim/methods/deepopt/model/cost'
import { Chart } from '../components/Chart'
import { FigureExport } from '../figure/FigureExport'
import { Panel } from '../components/Panel'
import { FrontPanel } from './FrontPanel'
import { OrdersPanel } from './OrdersPanel'

interface Props {
  readonly result: SearchResult
  /** What stands for each of its networks. */
  readonly workloads: readonly string[]
}

export function SearchResults({ result, workloads }: Props): ReactNode {
  const [metric, setMetric] = useState(result.settings.metric)
  const [head, ...body] = optimaRows(result)
  const choice = (
    <SegmentedControl
      size="xs"
      aria-label="Metric"
      data={OBJECTIVES.map((value) => ({ value, label: OBJECTIVE_LABELS[value].name }))}
      value={metric}
      onChange={setMetric}
    />
  )
  return (
    <>
      <Panel title="Best designs" actions={choice}>
        <Text size="sm" c="dimmed">
          {describeSearch(result)}
        </Text>
        <Table className="numbers" fz={13} verticalSpacing={4} data={{ head, body }} />
      </Panel>
      <UnderMetric key={metric} result={result} workloads={workloads} metric={metric} />
      <Panel title="Notes">
        <List size="sm" spacing={6}>
          {result.notes.map((note) => (
            <List.Item key={note}>{note}</List.Item>
          ))}
        </List>
      </Panel>
    </>
  )
}

function UnderMetric({ result, workloads, metric }: Props & { metric: Objective }): ReactNode {
  const [design, setDesign] = useState(result.metrics[metric].best)
  const space = useMemo(() => spaceFigure(result, metric), [result, metric])
  return (
    <>
      <SimpleGrid cols={{ base: 1, lg: 2 }}>
        <Panel
          title="All designs"
          actions={<FigureExport source={{ figure: space }} title="Design space" />}
        >
          <Chart figure={space} plotHeight={270} />
        </Panel>
        <FrontPanel result={result} metric={metric} shown={design} onShow={setDesign} />
      </SimpleGrid>
      {workloads.length > 1 && <Penalties result={result} metric={metric} />}
      <OrdersPanel result={result} workloads={workloads} metric={metric} design={design} />
    </>
  )
}

function Penalties({ result, metric }: { result: SearchResult; metric: Objective }): ReactNode {
  const figure = useMemo(() => penaltyFigure(result, metric), [result, metric])
  const [head, ...body] = penaltyRows(result, metric)
  const title = "Each network on another's hardware"
  return (
    <Panel title={title} actions={<FigureExport source={{ figure }} title={title} />}>
      <Chart figure={figure} plotHeight={180} />
      <Table.ScrollContainer minWidth={320} type="native" tabIndex={0}>
        <Table className="numbers" fz={13} verticalSpacing={4} data={{ head, body }} />
      </Table.ScrollContainer>
    </Panel>
  )
}

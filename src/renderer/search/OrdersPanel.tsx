import { Group, Select, Table } from '@mantine/core'
import { useQuery } from '@tanstack/react-query'
import { type ReactNode, useMemo, useState } from 'react'
import { describeDesign, orderRows } from '../../shared/text/hardware-search'
import { ordersFigure } from '../../shared/figure/of-search'
import type { OrderValues } from '../../sim/methods/deepopt/hardware-search/layers'
import type { RatedDesign, SearchResult } from '../../sim/methods/deepopt/hardware-search/search'
import type { Objective } from '../../sim/methods/deepopt/model/cost'
import { api } from '../api'
import { Chart } from '../components/Chart'
import { FigureExport } from '../figure/FigureExport'
import { Loaded } from '../components/Loaded'
import { Panel } from '../components/Panel'
import { usePages } from '../components/usePages'

interface Props {
  readonly result: SearchResult
  readonly workloads: readonly string[]
  readonly metric: Objective
  readonly design: RatedDesign
}

export function OrdersPanel({ result, workloads, metric, design }: Props): ReactNode {
  const [workload, setWorkload] = useState(workloads[0]!)
  const request = { workload, design, settings: { ...result.settings, metric } }
  const orders = useQuery({
    queryKey: ['orders', request],
    queryFn: () => api.designs.orders(request),
  })
  const choice = workloads.length > 1 && (
    <Select
      size="xs"
      aria-label="Network shown"
      allowDeselect={false}
      data={workloads.map((value, index) => ({ value, label: result.networks[index]!.name }))}
      value={workload}
      onChange={(value) => value && setWorkload(value)}
    />
  )
  return (
    <Panel title={`Loop orders on ${describeDesign(design)}`} actions={choice}>
      <Loaded query={orders}>{(layers) => <Orders layers={layers} metric={metric} />}</Loaded>
    </Panel>
  )
}

function Orders({ layers, metric }: { layers: OrderValues[]; metric: Objective }): ReactNode {
  const figure = useMemo(() => ordersFigure(layers, metric), [layers, metric])
  const [head, ...all] = orderRows(layers)
  const { rows, pager } = usePages(all.slice(0, layers.length))
  const body = rows.map((row) =>
    row.map((cell, column) =>
      column > 0 && cell.startsWith('*') ? <b key={column}>{cell}</b> : cell,
    ),
  )
  return (
    <>
      <Chart figure={figure} plotHeight={260} />
      <Table.ScrollContainer minWidth={320} maxHeight={380} type="native" tabIndex={0}>
        <Table
          className="numbers"
          stickyHeader
          highlightOnHover
          fz={13}
          verticalSpacing={2}
          data={{ head, body: [...all.slice(layers.length), ...body] }}
        />
      </Table.ScrollContainer>
      <Group justify="space-between">
        <div>{pager}</div>
        <FigureExport source={{ figure }} title="Loop orders" />
      </Group>
    </>
  )
}

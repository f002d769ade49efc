import { Code, Table, Text } from '@mantine/core'
import { Fragment, type ReactNode } from 'react'
import { metricLabel, metricReader } from '../../../shared/compare/comparison'
import { describeNest, describeSteps, TENSOR_ROWS } from '../../../shared/text/plan'
import type { Run } from '../../../shared/records/records'
import { formatValue } from '../../../shared/text/units'
import { METRICS, type Metrics } from '../../../sim/run/metrics'
import type { PlanView, TensorView } from '../../../sim/explain/plan'
import { type Tensor, TENSORS } from '../../../sim/workload/tensor'
import { TileDrawing } from './TileDrawing'

const COSTS = ['latencyUs', 'energyPj', 'dramBytes'].map((name) => METRICS.get(name))

/** A run that lacks the layer has neither metrics nor a view. */
interface Column {
  readonly name: string
  readonly run: Run
  readonly metrics: Metrics | undefined
  readonly view: PlanView | undefined
}

interface Props {
  readonly columns: readonly Column[]
  readonly among: readonly Run[]
}

/** Fusion moves a layer's cost into another, so the two sides may not cover the same work. */
function describeWork({ name, fuses, fusedInto }: PlanView): string {
  if (fusedInto !== null) return `${name}, whose time and energy are in those of ${fusedInto}`
  return fuses === null ? name : `${name}, and ${fuses} fused into it`
}

function findTensor(view: PlanView | undefined, name: Tensor): TensorView | undefined {
  return view?.fusedInto === null ? view.tensors.find(({ tensor }) => tensor === name) : undefined
}

function Row({ label, cells }: { label: string; cells: readonly ReactNode[] }): ReactNode {
  const differs = cells.every((cell) => typeof cell === 'string') && cells[0] !== cells[1]
  return (
    <Table.Tr className={differs ? 'differs' : undefined}>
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
}

export function PlanPairTable({ columns, among }: Props): ReactNode {
  const views = columns.map(({ view }) => view)
  const tensors = TENSORS.filter((name) => views.some((view) => findTensor(view, name)))
  const loops = (view: PlanView): ReactNode => (
    <Code block style={{ whiteSpace: 'pre-wrap' }}>
      {describeNest(view).join('\n')}
    </Code>
  )
  return (
    <>
      <Table fz={13} verticalSpacing={3} layout="fixed" className="wraps">
        <Table.Thead>
          <Table.Tr>
            <Table.Th w={240}>Run</Table.Th>
            {columns.map(({ name }, side) => (
              <Table.Th key={side}>{name}</Table.Th>
            ))}
          </Table.Tr>
        </Table.Thead>
        <Table.Tbody>
          <Row
            label="Layer"
            cells={views.map((view) => (view ? describeWork(view) : 'Not in this run'))}
          />
          {COSTS.map((metric) => {
            const read = metricReader(metric, among)
            const cells = columns.map(
              ({ run, metrics }) => metrics && formatValue(read(run, metrics), metric.unit),
            )
            return <Row key={metric.name} label={metricLabel(metric, among)} cells={cells} />
          })}
          <Row label="Steps" cells={views.map((view) => view && describeSteps(view))} />
          <Row label="Loops" cells={views.map((view) => view && loops(view))} />
          {tensors.map((name) => {
            const sides = views.map((view) => findTensor(view, name))
            const describe = (text: (tensor: TensorView) => string): ReactNode[] =>
              sides.map((side, at) => (side ? text(side) : views[at] && 'none'))
            return (
              <Fragment key={name}>
                <Row
                  label={`Tiles of the ${name}`}
                  cells={sides.map((side) => side && <TileDrawing view={side} />)}
                />
                {TENSOR_ROWS.map(([label, text]) => (
                  <Row key={label} label={`${label}, ${name}`} cells={describe(text)} />
                ))}
              </Fragment>
            )
          })}
        </Table.Tbody>
      </Table>
      <Text size="xs" c="dimmed">
        Rows that differ are shaded.
      </Text>
    </>
  )
}

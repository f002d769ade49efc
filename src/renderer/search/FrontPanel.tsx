import { Button, Radio, Table, Text } from '@mantine/core'
import { useMutation, useQueryClient } from '@tanstack/react-query'
import type { ReactNode } from 'react'
import {
  describeDesign,
  DESIGN_HEADER,
  designCells,
  OBJECTIVE_LABELS,
} from '../../shared/text/hardware-search'
import type { RatedDesign, SearchResult } from '../../sim/methods/deepopt/hardware-search/search'
import type { Objective } from '../../sim/methods/deepopt/model/cost'
import { api } from '../api'
import { Panel } from '../components/Panel'
import { Problem } from '../components/Problem'

interface Props {
  readonly result: SearchResult
  readonly metric: Objective
  readonly shown: RatedDesign
  readonly onShow: (design: RatedDesign) => void
}

export function FrontPanel({
  result: { metrics, settings },
  metric,
  shown,
  onShow,
}: Props): ReactNode {
  const queries = useQueryClient()
  const save = useMutation({
    mutationFn: (design: RatedDesign) => api.designs.save({ design, settings }),
    onSuccess: () => queries.invalidateQueries({ queryKey: ['catalog'] }),
  })
  const body = metrics[metric].front.toReversed().map((design) => {
    const name = describeDesign(design)
    return [
      <Radio
        key="show"
        size="xs"
        name="design"
        aria-label={`Show ${name}`}
        checked={name === describeDesign(shown)}
        onChange={() => onShow(design)}
      />,
      ...designCells(design),
      <Button
        key="save"
        size="compact-xs"
        variant="subtle"
        aria-label={`Save ${name}`}
        onClick={() => save.mutate(design)}
      >
        Save
      </Button>,
    ]
  })
  const head = ['Show', ...DESIGN_HEADER, OBJECTIVE_LABELS[metric].name, 'Keep']
  return (
    <Panel title="Pareto front">
      <Table.ScrollContainer minWidth={320} maxHeight={300} type="native">
        <Table
          className="numbers front"
          stickyHeader
          highlightOnHover
          fz={13}
          verticalSpacing={2}
          horizontalSpacing={6}
          data={{ head, body }}
        />
      </Table.ScrollContainer>
      <Text size="sm" c={save.data ? undefined : 'dimmed'} role="status">
        {save.data
          ? `Saved as the accelerator "${save.data.name}". Choose it in a new experiment.`
          : 'Save a design to use it as an accelerator in experiments.'}
      </Text>
      <Problem error={save.error} />
    </Panel>
  )
}

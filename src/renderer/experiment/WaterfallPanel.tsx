import { Button, Group, Select, SimpleGrid, Table, Text } from '@mantine/core'
import { useQuery } from '@tanstack/react-query'
import { type ReactNode, useMemo } from 'react'
import { metricsIn } from '../../shared/compare/comparison'
import type { ExperimentSummary, Run } from '../../shared/records/records'
import {
  ORDER_NOTE,
  type Waterfall,
  waterfallMetric,
  waterfallRows,
} from '../../shared/text/waterfall'
import { waterfallFigure } from '../../shared/figure/of-waterfall'
import { type Metric, METRICS } from '../../sim/run/metrics'
import { api } from '../api'
import { Chart } from '../components/Chart'
import { FigureExport } from '../figure/FigureExport'
import { Panel } from '../components/Panel'
import { Problem } from '../components/Problem'
import { useKept } from '../useKept'
import { RunSelect } from './RunSelect'

/** In the place of a run's id. */
const RUNNER_UP = 'runner-up'

interface Props {
  readonly experiment: ExperimentSummary
  /** The finished runs of one comparison. */
  readonly runs: readonly Run[]
}

export function WaterfallPanel({ experiment, runs }: Props): ReactNode {
  // More runs may finish while this is shown.
  const [chosen, setEnds] = useKept<{ from: string; to: string }>(
    `waterfall of ${runs[0]!.comparison}`,
  )
  const searched = runs.find(({ search }) => search)
  const wanted = chosen ?? {
    from: searched ? RUNNER_UP : runs.at(-1)!.id,
    to: (searched ?? runs[0]!).id,
  }
  const runnerUp = runs.find(({ id }) => id === wanted.to)!.search?.runnerUp
  const ends =
    wanted.from === RUNNER_UP && !runnerUp ? { ...wanted, from: runs.at(-1)!.id } : wanted
  const choices = {
    from: [
      ...(runnerUp ? [{ id: RUNNER_UP, scheme: `${runnerUp.name}, the runner-up` }] : []),
      ...runs,
    ],
    to: runs,
  }
  const [metricName = waterfallMetric(runs), setMetricName] = useKept<
    ReturnType<typeof waterfallMetric>
  >(`metric of waterfall ${runs[0]!.comparison}`)
  // The steps are runs of their own, so they start only when asked for.
  const { data, error, isFetching, refetch } = useQuery({
    queryKey: ['waterfall', experiment.id, ends],
    queryFn: () =>
      api.experiments.waterfall({
        experiment: experiment.id,
        to: ends.to,
        from: ends.from === RUNNER_UP ? undefined : ends.from,
      }),
    enabled: false,
  })
  const end = (key: keyof typeof ends, label: string): ReactNode => (
    <RunSelect
      label={label}
      runs={choices[key]}
      value={ends[key]}
      onChange={(id) => setEnds({ ...ends, [key]: id })}
    />
  )
  const shared = metricsIn(runs).filter(
    ({ name, better }) => better && runs.every(({ metrics }) => (metrics![name] ?? null) !== null),
  )
  return (
    <Panel title="Where the gain comes from">
      <Group align="end">
        {end('from', 'From')}
        {end('to', 'To')}
        <Select
          label="Measured in"
          allowDeselect={false}
          data={shared.map(({ name, label }) => ({ value: name, label }))}
          value={metricName}
          onChange={(name) => name && setMetricName(name)}
        />
        {!data && (
          <Button
            variant="light"
            loading={isFetching}
            disabled={ends.from === ends.to}
            onClick={() => {
              setEnds(ends)
              void refetch()
            }}
          >
            Change one part at a time
          </Button>
        )}
      </Group>
      <Problem error={error} />
      {data && <Steps waterfall={data} metric={METRICS.get(metricName)} />}
    </Panel>
  )
}

function Steps({ waterfall, metric }: { waterfall: Waterfall; metric: Metric }): ReactNode {
  const figure = useMemo(() => waterfallFigure(waterfall, metric), [waterfall, metric])
  const [head, ...body] = waterfallRows(waterfall, metric)
  const title = `From ${waterfall.from} to ${waterfall.to}`
  return (
    <>
      <SimpleGrid cols={{ base: 1, lg: 2 }}>
        <Chart figure={figure} plotHeight={240} />
        <div>
          <Table fz={13} verticalSpacing={4} className="waterfall" data={{ head, body }} />
        </div>
      </SimpleGrid>
      <Group justify="space-between">
        <Text size="sm" c="dimmed">
          {ORDER_NOTE}
        </Text>
        <FigureExport source={{ figure }} title={title} />
      </Group>
    </>
  )
}

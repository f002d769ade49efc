import { Group, Select, SimpleGrid, Text } from '@mantine/core'
import { useQuery } from '@tanstack/react-query'
import { type ReactNode, useMemo, useState } from 'react'
import { listBitMaps } from '../../../shared/text/bit-map'
import { type Comparison, readBatch } from '../../../shared/compare/comparison'
import {
  banksFigure,
  type MappedRun,
  togglesFigure,
  windowsFigure,
} from '../../../shared/figure/of-detail'
import { grouped } from '../../../sim/base/math'
import { buildDramSystem } from '../../../sim/dram/system'
import type { OnlineReport } from '../../../sim/mapping/steering'
import { api } from '../../api'
import { Chart } from '../../components/Chart'
import { Empty } from '../../components/Empty'
import { Panel } from '../../components/Panel'
import { Problem } from '../../components/Problem'
import { FigureExport } from '../../figure/FigureExport'
import { BitsPanel } from './BitsPanel'

const PLOT_HEIGHT = 200

interface Detailed extends MappedRun {
  readonly scheme: string
}

/** What each scheme's mapping did in one comparison. */
export function MappingViews({
  experiment,
  comparison,
  ids,
}: {
  readonly experiment: string
  readonly comparison: Comparison
  /** Those of its runs that are shown. */
  readonly ids: readonly string[]
}): ReactNode {
  const { index, runs } = comparison
  const { data, error } = useQuery({
    queryKey: ['details', experiment, index, runs.map(({ status }) => status).join()],
    queryFn: () => api.experiments.details({ experiment, comparison: index }),
    staleTime: Infinity,
  })
  const all = runs.flatMap((run, position): Detailed[] => {
    const detail = data?.[position]
    if (!detail || !ids.includes(run.id)) return []
    const { pseudoChannels } = buildDramSystem(run.settings.dram).device.organisation
    return [{ scheme: run.scheme, detail, batch: readBatch(run), pseudoChannels }]
  })
  if (!data) return <Problem error={error} />
  if (all.length === 0)
    return <Empty>These runs stored no banks or rows, as with dram.model: counter.</Empty>
  return (
    <>
      <BitsPanel
        maps={all.flatMap(({ scheme, detail }) => listBitMaps(scheme, detail))}
        burstBytes={all[0]!.detail.burstBytes}
      />
      <SimpleGrid cols={{ base: 1, lg: 2 }}>
        <OfScheme title="Toggles per address bit" all={all} buildFigure={togglesFigure} />
        <OfScheme title="Requests per bank" all={all} buildFigure={banksFigure} />
      </SimpleGrid>
      {all.map(
        ({ scheme, detail: { online } }) =>
          online && <Adoptions key={scheme} scheme={scheme} online={online} />,
      )}
    </>
  )
}

function OfScheme({
  title,
  all,
  buildFigure,
}: {
  title: string
  all: readonly Detailed[]
  buildFigure: typeof banksFigure
}): ReactNode {
  const [chosen, setChosen] = useState<string | null>(null)
  const { scheme, detail, batch, pseudoChannels } =
    all.find((each) => each.scheme === chosen) ?? all[0]!
  const figure = useMemo(
    () => buildFigure({ detail, batch, pseudoChannels }),
    [buildFigure, detail, batch, pseudoChannels],
  )
  const picker = (
    <Select
      aria-label={`Scheme of ${title}`}
      size="xs"
      w={140}
      allowDeselect={false}
      data={all.map((each) => each.scheme)}
      value={scheme}
      onChange={setChosen}
    />
  )
  return (
    <Panel
      title={title}
      actions={
        <Group gap="xs">
          {picker}
          <FigureExport source={{ figure }} title={`${title} under ${scheme}`} />
        </Group>
      }
    >
      <Chart figure={figure} plotHeight={PLOT_HEIGHT} />
    </Panel>
  )
}

function Adoptions({ scheme, online }: { scheme: string; online: OnlineReport }): ReactNode {
  const figure = useMemo(() => windowsFigure(online), [online])
  const { window, adoptions, rollbacks, migrations, returns, skips } = online
  return (
    <Panel
      title={`Adoptions and rollbacks: ${scheme}`}
      actions={
        online.windows.length > 0 && (
          <FigureExport source={{ figure }} title={`Adoptions under ${scheme}`} />
        )
      }
    >
      <Text size="sm" c="dimmed">
        Windows of {grouped(window)} requests. Adoptions: {adoptions}. Rollbacks: {rollbacks}.
        Exchanges: {grouped(migrations)}, and {grouped(returns)} to return. Rows left in their bank:{' '}
        {grouped(skips)}.
      </Text>
      {online.windows.length > 0 && <Chart figure={figure} plotHeight={PLOT_HEIGHT} />}
    </Panel>
  )
}

import { Button, Group, Select, SimpleGrid, Stack, Table, Text } from '@mantine/core'
import { useQuery } from '@tanstack/react-query'
import { type ReactNode, useMemo, useState } from 'react'
import { bankRows, listCycleAccount } from '../../../shared/text/banks'
import { occupancyFigure, SIDE_COLORS } from '../../../shared/figure/of-banks'
import { BUFFER_KINDS, type BufferKind } from '../../../sim/methods/rolling/hardware/layer'
import type { BankReport, BankSplit } from '../../../sim/methods/rolling/explain/bank-report'
import { api } from '../../api'
import { Chart } from '../../components/Chart'
import { FigureExport } from '../../figure/FigureExport'
import { Problem } from '../../components/Problem'
import { LayerSelect } from '../LayerSelect'

/** More banks than this would be too thin to tell apart. */
const MOST_DRAWN = 64

interface Props {
  readonly place: { readonly experiment: string; readonly run: string }
  readonly layers: readonly (readonly [number, BankSplit['layers'][number]])[]
}

/** The banks of one layer, cycle by cycle. */
export function Occupancy({ place, layers }: Props): ReactNode {
  const [layer, setLayer] = useState(layers[0]![0])
  const [buffers, setBuffers] = useState<BufferKind>()
  const { data, error, isFetching, refetch } = useQuery({
    queryKey: ['banks', place, layer, buffers],
    queryFn: () => api.onChip.banks({ ...place, layer, buffers }),
    enabled: false,
  })
  return (
    <>
      <Group align="end">
        <LayerSelect
          label="Layer to simulate"
          layers={layers}
          value={layer}
          onChange={(index) => setLayer(index ?? layer)}
        />
        <Select
          label="Buffers"
          placeholder="As planned"
          allowDeselect={false}
          data={BUFFER_KINDS}
          value={buffers ?? null}
          onChange={(kind) => setBuffers(BUFFER_KINDS.find((each) => each === kind))}
        />
        {!data && (
          <Button variant="light" loading={isFetching} onClick={() => void refetch()}>
            Simulate cycle by cycle
          </Button>
        )}
      </Group>
      <Problem error={error} />
      {data && <Report report={data} />}
    </>
  )
}

function Report({ report }: { report: BankReport }): ReactNode {
  const figure = useMemo(() => occupancyFigure(report), [report])
  const [head, ...body] = listCycleAccount(report)
  return (
    <SimpleGrid cols={{ base: 1, lg: 2 }}>
      <Stack gap="xs">
        <Chart figure={figure} plotHeight={200} />
        <Group justify="end">
          <FigureExport source={{ figure }} title={`The banks during ${report.name}`} />
        </Group>
        <Table fz={13} verticalSpacing={2} className="numbers" data={{ head, body }} />
        {[...report.faults, ...report.notes].map((note) => (
          <Text key={note} size="sm">
            {note}
          </Text>
        ))}
      </Stack>
      <Stack gap="xs">
        {report.banks <= MOST_DRAWN && <EachBank report={report} />}
        <Table fz={13} verticalSpacing={2} className="numbers" data={{ body: bankRows(report) }} />
      </Stack>
    </SimpleGrid>
  )
}

function EachBank({
  report: { samples, depths, activationBanks, cycles },
}: {
  report: BankReport
}): ReactNode {
  return (
    <>
      <Text size="sm" c="dimmed">
        A strip for each bank, as high as its words in use, over the same cycles.
      </Text>
      <svg
        role="img"
        aria-label="Occupancy of each bank over time"
        width="100%"
        height={176}
        viewBox={`0 0 1 ${depths.length}`}
        preserveAspectRatio="none"
      >
        {depths.map((depth, bank) => {
          const floor = bank + 0.9
          const points = samples.map(
            ({ cycle, words }) => `${cycle / cycles},${floor - (0.9 * words[bank]!) / depth}`,
          )
          return (
            <g key={bank}>
              <title>{`Bank ${bank}`}</title>
              <rect y={bank} width={1} height={0.9} fill="var(--shade)" />
              <polygon
                points={`0,${floor} ${points.join(' ')} 1,${floor}`}
                fill={SIDE_COLORS[bank < activationBanks ? 'activations' : 'weights']}
              />
            </g>
          )
        })}
      </svg>
    </>
  )
}

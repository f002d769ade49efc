import { Anchor, Table } from '@mantine/core'
import { type ReactNode, useState } from 'react'
import { shapesWorkload } from '../../shared/compare/facets'
import { toRow } from '../../shared/compare/run-to-row'
import { labelFacet, nameValue } from '../../shared/compare/labels'
import { isOfRequests } from '../../shared/compare/comparison'
import type { Run, SourcedRun } from '../../shared/records/records'
import { describePart, describeRunSwitches, describeSearch } from '../../shared/text/scheme'
import { deviceName } from '../../sim/dram/standards/device'
import { RunDialog } from '../compare/RunDialog'
import { Panel } from '../components/Panel'

function describeScheme(run: Run): string {
  const { scheme } = run.settings
  const parts = (['planner', 'layout', 'mapping'] as const).map(
    (part) => `${part} ${describePart(scheme[part])}`,
  )
  return [...parts, describeSearch(scheme), describeRunSwitches(run)].filter(Boolean).join(', ')
}

/** The density and the isolated layers, which are part of a run's workload and not of its settings. */
function describeWorkload(run: SourcedRun): string[][] {
  const shaping = [...toRow(run).facets].filter(([path]) => shapesWorkload(path))
  const rows = shaping.map(([path, value]) => [labelFacet(path), nameValue(path, value)])
  const isDense = !shaping.some(([path]) => path.startsWith('density'))
  return isDense ? [['Density', 'dense'], ...rows] : rows
}

/** What the runs of one comparison were given. */
function SettingsList({
  runs,
  onOpen,
}: {
  readonly runs: readonly SourcedRun[]
  readonly onOpen: (run: string) => void
}): ReactNode {
  const { accelerator, dram, cpu } = runs[0]!.settings
  const { array, clockMHz, batch, buffers, bits } = accelerator
  const requestsOnly = runs.some(isOfRequests)
  const chip = [
    ['Array', `${array.rows} × ${array.columns} at ${clockMHz} MHz, batch ${batch}`],
    [
      'Buffers',
      `${buffers.inputKiB} KiB inputs, ${buffers.weightKiB} KiB weights, ${buffers.outputKiB} KiB outputs`,
    ],
    [
      'Bits',
      `${bits.input} input, ${bits.weight} weight, ${bits.output} output, ${bits.partialSum} partial sum`,
    ],
  ]
  const count = (n: number | undefined, noun: string): string => `${n} ${noun}${n === 1 ? '' : 's'}`
  const body = [
    ...(requestsOnly ? [] : [...describeWorkload(runs[0]!), ...chip]),
    ...(cpu?.closedLoop
      ? [
          [
            'Core',
            `${cpu.clockMHz} MHz, reorder buffer of ${cpu.robEntries}, fetches ${cpu.fetchWidth} and retires ${cpu.retireWidth} a cycle`,
          ],
        ]
      : []),
    [
      'DRAM',
      `${deviceName(dram.device)}, ${count(dram.channels, 'channel')} of ${dram.busBits} bits, ${count(dram.ranks, 'rank')}`,
    ],
    [
      'Controller',
      `${dram.scheduler}, ${dram.pagePolicy} pages, queues of ${dram.readQueue} and ${dram.writeQueue}${dram.refresh ? '' : ', no refresh'}${dram.burst === false ? ', no bursts' : ''}`,
    ],
    ...runs.map((run) => [
      <Anchor
        component="button"
        inherit
        ta="left"
        maw={180}
        className="wraps"
        title="Where this run came from"
        onClick={() => onOpen(run.id)}
      >{`${run.scheme}, run ${run.id}`}</Anchor>,
      requestsOnly ? `mapping ${describePart(run.settings.scheme.mapping)}` : describeScheme(run),
    ]),
  ]
  return (
    <Table fz={13} verticalSpacing={4} horizontalSpacing={6} data={{ body }} className="settings" />
  )
}

export function SettingsPanel({ runs }: { readonly runs: readonly SourcedRun[] }): ReactNode {
  const [opened, setOpened] = useState<string>()
  return (
    <Panel title="Settings">
      <SettingsList runs={runs} onOpen={setOpened} />
      {opened && <RunDialog id={opened} onClose={() => setOpened(undefined)} />}
    </Panel>
  )
}

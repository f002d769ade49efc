import { Anchor, Table } from '@mantine/core'
import type { ReactNode } from 'react'
import { describeValue, isOfRequests } from '../../shared/comparison'
import type { Run } from '../../shared/records'
import { deviceName } from '../../sim/dram/device'
import type { PartSettings, SchemeSettings } from '../../sim/experiment/schemes'

function describePart({ name, ...options }: PartSettings): string {
  // The diagram of the address bits shows a matrix better than its lists do, and the table of layers plans.
  if (name === 'matrix' || name === 'given') return name
  const given = Object.entries(options).map(([key, value]) => `${key} ${describeValue(value)}`)
  return given.length > 0 ? `${name} (${given.join(', ')})` : name
}

function describeScheme(scheme: SchemeSettings): string {
  return [
    ...(['planner', 'layout', 'mapping'] as const).map(
      (part) => `${part} ${describePart(scheme[part])}`,
    ),
    ...(scheme.search ? [`for ${scheme.search.objective} at ${scheme.search.effort} effort`] : []),
    ...(scheme.doubleBuffer ? ['double buffers'] : []),
    ...(['fusion', 'residency'] as const).flatMap((part) =>
      scheme[part] === undefined ? [] : `${part} ${scheme[part] ? 'on' : 'off'}`,
    ),
  ].join(', ')
}

/** What the runs of one comparison were given. */
export function SettingsList({
  runs,
  onOpen,
}: {
  readonly runs: readonly Run[]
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
    ...(requestsOnly ? [] : chip),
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
    ...runs.map(({ id, scheme, settings }) => [
      <Anchor
        component="button"
        inherit
        ta="left"
        maw={180}
        className="wraps"
        title="Where this run came from"
        onClick={() => onOpen(id)}
      >{`${scheme}, run ${id}`}</Anchor>,
      requestsOnly
        ? `mapping ${describePart(settings.scheme.mapping)}`
        : describeScheme(settings.scheme),
    ]),
  ]
  return (
    <Table fz={13} verticalSpacing={4} horizontalSpacing={6} data={{ body }} className="settings" />
  )
}

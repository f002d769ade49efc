import { Table } from '@mantine/core'
import type { ReactNode } from 'react'
import type { Run } from '../../shared/records'
import type { PartSettings, SchemeSettings } from '../../sim/experiment/schemes'

function describePart({ name, ...options }: PartSettings): string {
  const given = Object.entries(options).map(([key, value]) => `${key} ${String(value)}`)
  return given.length > 0 ? `${name} (${given.join(', ')})` : name
}

function describeScheme({ planner, layout, mapping, doubleBuffer }: SchemeSettings): string {
  const buffers = doubleBuffer ? 'double' : 'single'
  return `planner ${describePart(planner)}, layout ${describePart(layout)}, mapping ${describePart(mapping)}, ${buffers} buffers`
}

/** What the runs of one comparison were given. */
export function SettingsList({ runs }: { readonly runs: readonly Run[] }): ReactNode {
  const { accelerator, dram } = runs[0]!.settings
  const { array, clockMHz, batch, buffers, bits } = accelerator
  const body = [
    ['Array', `${array.rows} × ${array.columns} at ${clockMHz} MHz, batch ${batch}`],
    [
      'Buffers',
      `${buffers.inputKiB} KiB inputs, ${buffers.weightKiB} KiB weights, ${buffers.outputKiB} KiB outputs`,
    ],
    [
      'Bits',
      `${bits.input} input, ${bits.weight} weight, ${bits.output} output, ${bits.partialSum} partial sum`,
    ],
    [
      'DRAM',
      `${dram.device}, ${dram.ranks} ${dram.ranks === 1 ? 'rank' : 'ranks'}, ${dram.scheduler}`,
    ],
    ...runs.map(({ scheme, settings }) => [scheme, describeScheme(settings.scheme)]),
  ]
  return <Table fz={13} verticalSpacing={4} horizontalSpacing={6} data={{ body }} />
}

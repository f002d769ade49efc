import { SimpleGrid, Stack } from '@mantine/core'
import { useQuery } from '@tanstack/react-query'
import { type ReactNode, useState } from 'react'
import type { ImportedWorkload, Library } from '../../shared/records/records'
import type { HardwareKind } from '../../sim/experiment/hardware-names'
import { api } from '../api'
import { Loaded } from '../components/Loaded'
import type { Choice } from '../components/MoreMenu'
import { ScreenHeader } from '../components/ScreenHeader'
import { saveFile } from '../files'
import { NameDialog } from '../project/NameDialog'
import { IDLE_POLL_MS } from '../queries'
import { type HardwareItem, relabelWorkload, removeHardware, renameHardware } from './changes'
import { describeHardware, writeHardware } from './hardware-text'
import { HardwareEditor } from './HardwareEditor'
import { Shelf, type ShelfItem } from './Shelf'

/** Shows a dialog or, with `null`, closes it. */
type ShowDialog = (dialog: ReactNode) => void

export function LibraryScreen(): ReactNode {
  const library = useQuery({
    queryKey: ['library'],
    queryFn: () => api.library.list(),
    refetchInterval: IDLE_POLL_MS,
  })
  return (
    <Stack>
      <ScreenHeader
        title="Library"
        subtitle="Your own workloads and hardware, for every project. Drop a file anywhere to add it. An experiment keeps what it had, whatever you change here."
      />
      <Loaded query={library}>{(data) => <Shelves library={data} />}</Loaded>
    </Stack>
  )
}

function offerRename(
  name: string,
  rename: (name: string) => Promise<void>,
  show: ShowDialog,
): Choice {
  const dialog = (
    <NameDialog title="Rename" name={name} onSave={rename} onClose={() => show(null)} />
  )
  return ['Rename', () => show(dialog)]
}

function shelveWorkload(item: ImportedWorkload, show: ShowDialog): ShelfItem {
  const { workload, name, fileName, kind } = item
  const save: Choice = [
    'Save as YAML',
    async () => saveFile(new Blob([await api.workloads.yaml({ workload })]), name, 'yaml'),
  ]
  return {
    key: workload,
    name: fileName,
    about: `Called ${name} in results. Its hash starts with ${workload.split(':')[1]!.slice(0, 8)}.`,
    choices: [
      offerRename(fileName, (typed) => relabelWorkload(item, typed), show),
      ...(kind === 'network' ? [save] : []),
      ['Remove', () => relabelWorkload(item, null)],
    ],
  }
}

function shelveHardware(kind: HardwareKind, item: HardwareItem, show: ShowDialog): ShelfItem {
  const { name } = item
  return {
    key: name,
    name,
    about: describeHardware(item),
    choices: [
      offerRename(name, (typed) => renameHardware(kind, item, typed), show),
      ['Edit', () => show(<HardwareEditor kind={kind} item={item} onClose={() => show(null)} />)],
      ['Save as YAML', () => saveFile(new Blob([writeHardware(item)]), name, 'yaml')],
      ['Remove', () => removeHardware(kind, item)],
    ],
  }
}

function Shelves({ library }: { readonly library: Library }): ReactNode {
  const [dialog, show] = useState<ReactNode>(null)
  const listWorkloads = (isNetwork: boolean): ShelfItem[] =>
    library.workloads
      .filter(({ kind }) => (kind === 'network') === isNetwork)
      .map((item) => shelveWorkload(item, show))
  const listHardware = (kind: HardwareKind): ShelfItem[] =>
    library[kind].map((item) => shelveHardware(kind, item, show))
  return (
    <SimpleGrid cols={2}>
      <Shelf
        title="Networks"
        kind="network"
        items={listWorkloads(true)}
        empty="Add an ONNX, SCALE-Sim, Darknet or YAML file."
      />
      <Shelf
        title="Traces"
        kind="trace"
        items={listWorkloads(false)}
        empty="Add a trace of Ramulator, DRAMsim3 or USIMM."
      />
      <Shelf
        title="Accelerators"
        kind="accelerator"
        items={listHardware('accelerators')}
        empty="Add a YAML or SCALE-Sim .cfg file, or save a design from a hardware search."
      />
      <Shelf
        title="Devices"
        kind="device"
        items={listHardware('devices')}
        empty="Add a DRAM device in YAML, or a DRAMsim3 .ini file."
      />
      {dialog}
    </SimpleGrid>
  )
}

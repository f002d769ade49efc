import { Button, FileButton, Group, SimpleGrid, Stack, Text } from '@mantine/core'
import { useQuery } from '@tanstack/react-query'
import { type ReactNode, useState } from 'react'
import { stringify } from 'yaml'
import type { ImportedWorkload, Library } from '../../shared/records/records'
import { sramBytes } from '../../sim/chip/accelerator'
import { api } from '../api'
import { attempt, done } from '../changes'
import { Empty } from '../components/Empty'
import { Loaded } from '../components/Loaded'
import { type Choice, MoreMenu } from '../components/MoreMenu'
import { Panel } from '../components/Panel'
import { ScreenHeader } from '../components/ScreenHeader'
import { saveFile } from '../files'
import { NameDialog } from '../project/NameDialog'
import { addToLibrary, type Kind } from './add'

interface Item {
  readonly key: string
  readonly name: string
  readonly about: string
  readonly choices: readonly Choice[]
}

export function LibraryScreen(): ReactNode {
  const library = useQuery({ queryKey: ['library'], queryFn: () => api.library.list() })
  return (
    <Stack>
      <ScreenHeader
        title="Library"
        subtitle="Your own workloads and hardware, for every project. Drop a file anywhere to add it. Runs keep what they used, even once it is removed here."
      />
      <Loaded query={library}>{(data) => <Shelves library={data} />}</Loaded>
    </Stack>
  )
}

function relabel(
  { workload, fileName: before }: ImportedWorkload,
  fileName: string | null,
): Promise<void> {
  return api.library
    .relabel({ workload, fileName })
    .then(() =>
      done(`${fileName ? 'Renamed' : 'Removed'} ${before}`, () =>
        api.library.relabel({ workload, fileName: before }),
      ),
    )
}

function hardware(
  kind: Exclude<Kind, 'workloads'>,
  item: { name: string; description: string },
  about: string,
): Item {
  const { name } = item
  const { description, ...fields } = item
  const remove = (): Promise<void> =>
    api.library
      .remove({ kind, name })
      .then(() => done(`Removed ${name}`, () => api.library.add({ kind, item })))
  return {
    key: name,
    name,
    about,
    choices: [
      ['Save as YAML', () => saveFile(new Blob([stringify(fields)]), name, 'yaml')],
      ['Remove', remove],
    ],
  }
}

function Shelves({
  library: { workloads, accelerators, devices },
}: {
  library: Library
}): ReactNode {
  const [renaming, setRenaming] = useState<ImportedWorkload>()
  const ofKind = (isNetwork: boolean): Item[] =>
    workloads
      .filter(({ kind }) => (kind === 'network') === isNetwork)
      .map((item) => {
        const { workload, name, fileName } = item
        const save: Choice = [
          'Save as YAML',
          async () => saveFile(new Blob([await api.workloads.yaml({ workload })]), name, 'yaml'),
        ]
        const choices: Choice[] = [
          ['Rename', () => setRenaming(item)],
          ...(isNetwork ? [save] : []),
          ['Remove', () => relabel(item, null)],
        ]
        return {
          key: workload,
          name: fileName,
          about: `Called ${name} in results. Its hash starts with ${workload.split(':')[1]!.slice(0, 8)}.`,
          choices,
        }
      })
  const chips = accelerators.map((each) =>
    hardware(
      'accelerators',
      each,
      `${each.array.rows} × ${each.array.columns} at ${each.clockMHz} MHz, with ${sramBytes(each) / 1024} KiB. ${each.description}`,
    ),
  )
  return (
    <SimpleGrid cols={2}>
      <Shelf
        title="Networks"
        kind="workloads"
        items={ofKind(true)}
        empty="Add an ONNX, SCALE-Sim, Darknet or YAML file."
      />
      <Shelf
        title="Traces"
        kind="workloads"
        items={ofKind(false)}
        empty="Add a trace of Ramulator, DRAMsim3 or USIMM."
      />
      <Shelf
        title="Accelerators"
        kind="accelerators"
        items={chips}
        empty="Add a YAML or SCALE-Sim .cfg file, or save a design from a hardware search."
      />
      <Shelf
        title="Devices"
        kind="devices"
        items={devices.map((each) => hardware('devices', each, each.description))}
        empty="Add a DRAM device in YAML, or a DRAMsim3 .ini file."
      />
      {renaming && (
        <NameDialog
          title="Rename"
          name={renaming.fileName}
          onSave={(name) => relabel(renaming, name)}
          onClose={() => setRenaming(undefined)}
        />
      )}
    </SimpleGrid>
  )
}

function Shelf({
  title,
  kind,
  items,
  empty,
}: {
  title: string
  kind: Kind
  items: readonly Item[]
  empty: string
}): ReactNode {
  const add = (
    // A new key empties the input, so that the same file can be chosen again.
    <FileButton
      key={items.length}
      multiple
      inputProps={{ 'aria-label': `Files of ${title}` }}
      onChange={(files) => files.forEach((file) => void attempt(() => addToLibrary(file, kind)))}
    >
      {(props) => (
        <Button {...props} size="xs" variant="light">
          {`Add ${title.toLowerCase()}`}
        </Button>
      )}
    </FileButton>
  )
  return (
    <Panel title={title} actions={add}>
      {items.length === 0 && <Empty>{empty}</Empty>}
      {items.map(({ key, name, about, choices }) => (
        <Group key={key} wrap="nowrap" justify="space-between" className="wraps">
          <div>
            <Text size="sm" fw={550}>
              {name}
            </Text>
            <Text size="xs" c="dimmed">
              {about}
            </Text>
          </div>
          <MoreMenu name={name} choices={choices} />
        </Group>
      ))}
    </Panel>
  )
}

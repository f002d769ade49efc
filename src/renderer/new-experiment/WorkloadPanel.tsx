import { Button, Pill, Select, SimpleGrid, Stack, Text } from '@mantine/core'
import { Dropzone } from '@mantine/dropzone'
import { IconFileImport } from '@tabler/icons-react'
import type { ReactNode } from 'react'
import type { Catalog, ImportedWorkload } from '../../shared/records/records'
import { PATTERN_NAMES } from '../../sim/workload/trace/pattern'
import { Panel } from '../components/Panel'
import { Problem } from '../components/Problem'
import { useImportedWorkloads } from '../queries'
import { entryNamed } from './draft'
import type { WorkloadPicker } from './useWorkloadPicker'
import { BundledSizes, FileOptions, PatternOptions } from './WorkloadOptions'

interface Props {
  readonly catalog: Catalog
  readonly picker: WorkloadPicker
  /** What is known of the chosen workload. */
  readonly children: ReactNode
}

const GENERATED = [...PATTERN_NAMES, 'pixels']

/** Files of one name may differ, so the earlier ones are told apart. */
export function listImportedChoices(
  networks: readonly ImportedWorkload[],
): { value: string; label: string }[] {
  return networks.map(({ workload, fileName }, index) => {
    const later = networks.slice(0, index).filter((network) => network.fileName === fileName).length
    return {
      value: workload,
      label: later > 0 ? `${fileName} (earlier version ${later})` : fileName,
    }
  })
}

export function WorkloadPanel({ catalog, picker, children }: Props): ReactNode {
  const { workload, others, file, waiting } = picker
  const imported = useImportedWorkloads().data ?? []
  const [name] = workload?.split(':') ?? []
  const bundled = entryNamed(catalog.networks, name)
  const generated = GENERATED.find((each) => each === name)
  const files = listImportedChoices(imported)
  const chosen = bundled?.name ?? generated ?? workload
  const isListed =
    !workload || bundled || generated || files.some(({ value }) => value === workload)
  const select = (value: string, label: string): void => {
    if (value !== chosen) picker.set({ what: `chose the workload ${label}` }, value)
  }
  const another = workload && (
    <Button size="xs" variant="default" onClick={picker.addAnother}>
      Add another workload
    </Button>
  )
  return (
    <Panel title="Workload" actions={another}>
      {others.length > 0 && <OtherWorkloads picker={picker} imported={imported} />}
      <SimpleGrid minColWidth={280} autoFlow="auto-fit">
        <WorkloadDropzone loading={picker.isPending} onDrop={picker.drop} />
        <Stack gap="xs">
          <Select
            label="Or choose a workload"
            placeholder="Bundled or imported earlier"
            description={bundled && `${bundled.description} Source: ${bundled.source}.`}
            inputWrapperOrder={['label', 'input', 'description']}
            allowDeselect={false}
            value={chosen}
            onChange={(value, option) => value && select(value, option?.label ?? value)}
            data={[
              { group: 'From the YAML', items: isListed ? [] : [workload] },
              { group: 'Imported', items: files },
              { group: 'Bundled', items: catalog.networks.map((network) => network.name) },
              { group: 'Patterns', items: GENERATED },
            ]}
          />
          {generated && !waiting && <PatternOptions name={generated} picker={picker} />}
          {bundled && !waiting && (
            <BundledSizes name={bundled.name} open={bundled.dimensions} picker={picker} />
          )}
          {file && <FileOptions file={file} picker={picker} />}
        </Stack>
      </SimpleGrid>
      <Problem title="That file was not read" error={picker.error} />
      {children}
    </Panel>
  )
}

function OtherWorkloads({
  picker,
  imported,
}: {
  readonly picker: WorkloadPicker
  readonly imported: readonly ImportedWorkload[]
}): ReactNode {
  return (
    <Pill.Group>
      <Text size="sm">Also runs:</Text>
      {picker.others.map((other, index) => {
        const name = imported.find((each) => each.workload === other)?.fileName ?? other
        return (
          <Pill
            key={index}
            withRemoveButton
            removeButtonProps={{
              'aria-label': `Remove ${name}`,
              'aria-hidden': false,
              tabIndex: 0,
            }}
            onRemove={() => picker.remove({ what: `removed the workload ${name}` }, index)}
          >
            {name}
          </Pill>
        )
      })}
    </Pill.Group>
  )
}

function WorkloadDropzone({
  loading,
  onDrop,
}: {
  readonly loading: boolean
  readonly onDrop: (files: File[]) => void
}): ReactNode {
  return (
    <Dropzone
      onDrop={onDrop}
      loading={loading}
      useFsAccessApi={false}
      inputProps={{ 'aria-label': 'Workload file' }}
    >
      <Stack align="center" gap={2}>
        <IconFileImport size={30} stroke={1.5} color="var(--mantine-primary-color-filled)" />
        <Text fw={550}>Drop a network or a trace, or click to browse</Text>
        <Text size="xs" c="dimmed" ta="center">
          ONNX, SCALE-Sim, Darknet or YAML; Ramulator, DRAMsim3 or USIMM. Several CPU traces make a
          mix. An experiment file opens as a draft.
        </Text>
      </Stack>
    </Dropzone>
  )
}

import { Button, Checkbox, Pill, Select, SimpleGrid, Stack, Text, TextInput } from '@mantine/core'
import { Dropzone } from '@mantine/dropzone'
import { IconFileImport } from '@tabler/icons-react'
import type { ReactNode } from 'react'
import type { Catalog, ImportedWorkload } from '../../shared/records/records'
import type { PerTensor } from '../../sim/workload/summary'
import { PATTERN_NAMES } from '../../sim/workload/trace/pattern'
import { Panel } from '../components/Panel'
import { Problem } from '../components/Problem'
import { DimensionFields } from '../network/DimensionFields'
import { useImportedWorkloads } from '../queries'
import { useWorkloadPicker } from './useWorkloadPicker'
import { WorkloadFacts } from './WorkloadFacts'

interface Props {
  readonly catalog: Catalog
  readonly workload: string | null
  readonly bits: PerTensor
  readonly onChange: (workload: string | null) => void
  /** Those that were chosen before this one. */
  readonly others: readonly string[]
  readonly onRemove: (index: number) => void
  readonly onAnother: () => void
}

const GENERATED = [...PATTERN_NAMES, 'pixels']
const EXAMPLES = {
  pattern: 'requests=1e5,writes=0.3',
  pixels: 'streams=window+stride,height=600,width=800,bits=8,kernel=3',
}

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

export function WorkloadPanel({
  catalog,
  workload,
  bits,
  onChange,
  others,
  onRemove,
  onAnother,
}: Props): ReactNode {
  const imported = useImportedWorkloads()
  const picker = useWorkloadPicker(catalog, imported.refetch, onChange)
  const { choice, sizing } = picker
  const bundled = catalog.networks.find(({ name }) => name === workload?.split(':')[0])
  const generated = GENERATED.find((name) => name === workload?.split(':')[0])
  const another = workload && (
    <Button
      size="xs"
      variant="default"
      onClick={() => {
        picker.clear()
        onAnother()
      }}
    >
      Add another workload
    </Button>
  )
  return (
    <Panel title="Workload" actions={another}>
      {others.length > 0 && (
        <OtherWorkloads others={others} imported={imported.data} onRemove={onRemove} />
      )}
      <SimpleGrid minColWidth={280} autoFlow="auto-fit">
        <WorkloadDropzone loading={picker.isPending} onDrop={picker.drop} />
        <Stack gap="xs">
          <Select
            label="Or choose a workload"
            placeholder="Bundled or imported earlier"
            description={bundled && `${bundled.description} Source: ${bundled.source}.`}
            inputWrapperOrder={['label', 'input', 'description']}
            allowDeselect={false}
            value={bundled?.name ?? generated ?? workload}
            onChange={(name) => name && picker.select(name)}
            data={[
              { group: 'Imported', items: listImportedChoices(imported.data ?? []) },
              { group: 'Bundled', items: catalog.networks.map(({ name }) => name) },
              { group: 'Patterns', items: GENERATED },
            ]}
          />
          {generated && (
            <TextInput
              label="Options"
              placeholder={EXAMPLES[generated === 'pixels' ? generated : 'pattern']}
              value={workload!.slice(generated.length + 1)}
              onChange={({ target: { value } }) =>
                onChange(value ? `${generated}:${value}` : generated)
              }
            />
          )}
          {choice && (
            <DimensionFields
              key={picker.choiceKey}
              open={choice.open}
              onChange={(sizes) => picker.resize(choice, { ...sizing, given: sizes })}
            />
          )}
          {choice?.withZeros && (
            <Checkbox
              label="Read the real zeros of its weights"
              checked={sizing.zeros}
              onChange={({ target: { checked } }) =>
                picker.resize(choice, { ...sizing, zeros: checked })
              }
            />
          )}
        </Stack>
      </SimpleGrid>
      <Problem title="That file was not read" error={picker.error} />
      {workload && <WorkloadFacts workload={workload} bits={bits} onEdited={picker.openEdited} />}
    </Panel>
  )
}

function OtherWorkloads({
  others,
  imported,
  onRemove,
}: Pick<Props, 'others' | 'onRemove'> & {
  readonly imported: readonly ImportedWorkload[] | undefined
}): ReactNode {
  return (
    <Pill.Group>
      <Text size="sm">Also runs:</Text>
      {others.map((other, index) => {
        const name = imported?.find((each) => each.workload === other)?.fileName ?? other
        return (
          <Pill
            key={index}
            withRemoveButton
            removeButtonProps={{
              'aria-label': `Remove ${name}`,
              'aria-hidden': false,
              tabIndex: 0,
            }}
            onRemove={() => onRemove(index)}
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
          mix.
        </Text>
      </Stack>
    </Dropzone>
  )
}

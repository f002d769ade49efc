import { Button, Checkbox, Pill, Select, SimpleGrid, Stack, Text, TextInput } from '@mantine/core'
import { Dropzone } from '@mantine/dropzone'
import { IconFileImport } from '@tabler/icons-react'
import { useMutation } from '@tanstack/react-query'
import { type ReactNode, useState } from 'react'
import type { Catalog, ImportedWorkload } from '../../shared/api/records'
import type { Dimensions } from '../../sim/workload/network'
import { withDimensions } from '../../sim/workload/options'
import type { PerTensor } from '../../sim/workload/summary'
import { PATTERN_NAMES } from '../../sim/workload/trace/pattern'
import { Panel } from '../components/Panel'
import { Problem } from '../components/Problem'
import { DimensionFields } from '../network/DimensionFields'
import { useImportedWorkloads } from '../queries'
import { type Choice, openFiles } from './import-file'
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

const PLAIN: { given: Dimensions; zeros: boolean } = { given: {}, zeros: false }

/** Files of one name may differ, so the earlier ones are told apart. */
export function choicesOf(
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
  // Each choice gets a new number, so that its fields start afresh.
  const [[choice, number], setChoice] = useState<[Choice | undefined, number]>([undefined, 0])
  const [{ given, zeros }, setSizing] = useState(PLAIN)
  const size = async (chosen: Choice, sizing: typeof PLAIN): Promise<void> => {
    setSizing(sizing)
    const read = (sizing.zeros && chosen.withZeros) || chosen.sized
    const sized = await read(sizing.given)
    await imported.refetch()
    onChange(sized)
  }
  const choose = async (chosen: Choice): Promise<void> => {
    setChoice([chosen, number + 1])
    setSizing(PLAIN)
    if (!Object.values(chosen.open).includes(null)) await size(chosen, PLAIN)
  }
  const change = useMutation({
    mutationFn: (work: () => Promise<void>) => work(),
    // Otherwise Run could quietly use the workload that was chosen before.
    onMutate: () => onChange(null),
  })
  const bundled = catalog.networks.find(({ name }) => name === workload?.split(':')[0])
  const generated = GENERATED.find((name) => name === workload?.split(':')[0])
  const select = (name: string): void => {
    const open = catalog.networks.find((network) => network.name === name)?.dimensions ?? {}
    change.mutate(() => choose({ open, sized: (given) => withDimensions(name, given) }))
  }
  const drop = (files: File[]): void => {
    setChoice([undefined, number])
    change.mutate(async () => choose(await openFiles(files)))
  }
  const another = workload && (
    <Button
      size="xs"
      variant="default"
      onClick={() => {
        setChoice([undefined, number])
        onAnother()
      }}
    >
      Add another workload
    </Button>
  )
  return (
    <Panel title="Workload" actions={another}>
      {others.length > 0 && (
        <Pill.Group>
          <Text size="sm">Also runs:</Text>
          {others.map((other, index) => {
            const name = imported.data?.find((each) => each.workload === other)?.fileName ?? other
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
      )}
      <SimpleGrid minColWidth={280} autoFlow="auto-fit">
        <Dropzone
          onDrop={drop}
          loading={change.isPending}
          useFsAccessApi={false}
          inputProps={{ 'aria-label': 'Workload file' }}
        >
          <Stack align="center" gap={2}>
            <IconFileImport size={30} stroke={1.5} color="var(--mantine-primary-color-filled)" />
            <Text fw={550}>Drop a network or a trace, or click to browse</Text>
            <Text size="xs" c="dimmed" ta="center">
              ONNX, SCALE-Sim, Darknet or YAML; Ramulator, DRAMsim3 or USIMM. Several CPU traces
              make a mix.
            </Text>
          </Stack>
        </Dropzone>
        <Stack gap="xs">
          <Select
            label="Or choose a workload"
            placeholder="Bundled or imported earlier"
            description={bundled && `${bundled.description} Source: ${bundled.source}.`}
            inputWrapperOrder={['label', 'input', 'description']}
            allowDeselect={false}
            value={bundled?.name ?? generated ?? workload}
            onChange={(name) => name && select(name)}
            data={[
              { group: 'Imported', items: choicesOf(imported.data ?? []) },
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
              key={number}
              open={choice.open}
              onChange={(sizes) => change.mutate(() => size(choice, { given: sizes, zeros }))}
            />
          )}
          {choice?.withZeros && (
            <Checkbox
              label="Read the real zeros of its weights"
              checked={zeros}
              onChange={({ target: { checked } }) =>
                change.mutate(() => size(choice, { given, zeros: checked }))
              }
            />
          )}
        </Stack>
      </SimpleGrid>
      <Problem title="That file was not read" error={change.error} />
      {workload && (
        <WorkloadFacts
          workload={workload}
          bits={bits}
          onEdited={async (file) => choose(await openFiles([file]))}
        />
      )}
    </Panel>
  )
}

import { Accordion, Button, FileButton } from '@mantine/core'
import { useMutation } from '@tanstack/react-query'
import type { ReactNode } from 'react'
import type { Catalog } from '../../shared/records/records'
import type { Entry } from '../../sim/base/registry'
import { readAccelerator } from '../../sim/chip/accelerator-file'
import { DEFAULT_DEVICE } from '../../sim/dram/standards/device'
import { settingFields } from '../../sim/experiment/fields'
import { Choose } from '../components/Choose'
import { Panel } from '../components/Panel'
import { Problem } from '../components/Problem'
import { fileStem, textIn } from '../files'
import { type Change, type Draft, entryNamed, valueAt, withValue } from './draft'
import { FieldGrid } from './FieldGrid'

/** The fields that are always in sight. */
const MAIN = /(input|weight|output)KiB|batch|channels|scheduler|pagePolicy|dram\.model/

const MORE = {
  accelerator: 'More of the accelerator',
  dram: 'More of the DRAM',
  cpu: 'The core, for CPU traces',
}
type Section = keyof typeof MORE

interface Props {
  readonly catalog: Catalog
  readonly draft: Draft
  readonly onChange: Change
}

export function HardwarePanel({ catalog, draft, onChange }: Props): ReactNode {
  const preset = entryNamed(
    [...catalog.accelerators, ...catalog.versions.accelerators],
    draft.accelerator.preset ?? 'default',
  )
  const device = entryNamed(
    [...catalog.devices, ...catalog.versions.devices],
    draft.dram.device ?? DEFAULT_DEVICE,
  )
  const load = useMutation({
    mutationFn: async (file: File) =>
      readAccelerator(await textIn(file), file.name, fileStem(file)),
    onSuccess: (accelerator) => onChange(() => ({ accelerator })),
  })
  const set = (path: string, value: unknown): void => {
    const [section, ...keys] = path.split('.') as [Section, ...string[]]
    onChange((before) => ({ [section]: withValue(before[section], keys, value) }))
  }
  const grid = (section: Section, isMain: boolean): ReactNode => (
    <FieldGrid
      fields={settingFields().filter(
        ({ path }) => path.startsWith(section) && MAIN.test(path) === isMain,
      )}
      values={draft}
      inherited={{ accelerator: preset }}
      onChange={set}
    />
  )
  // One that is written out in full goes by its own name.
  const choose = (
    label: string,
    entries: readonly Entry[],
    chosen: Entry | undefined,
    path: string,
    pick: (name?: string) => void,
  ): ReactNode => {
    const name = valueAt(draft, `${path}.name`)
    const own = typeof name === 'string' ? name : undefined
    const about = own ? 'Its fields are part of this experiment.' : chosen?.description
    return (
      <Choose
        size="sm"
        label={label}
        placeholder={own}
        description={about}
        options={[...new Set([...entries, ...(chosen ? [chosen] : [])])].map((entry) => entry.name)}
        value={own ? undefined : chosen?.name}
        onChange={pick}
      />
    )
  }
  const loadButton = (
    <FileButton
      onChange={(file) => file && load.mutate(file)}
      inputProps={{ 'aria-label': 'Accelerator file' }}
    >
      {(props) => (
        <Button {...props} size="xs" variant="default" title="YAML, or a SCALE-Sim .cfg file">
          Load an accelerator
        </Button>
      )}
    </FileButton>
  )
  return (
    <Panel title="Hardware" actions={loadButton}>
      <Problem title="That file was not read" error={load.error} />
      {choose('Accelerator', catalog.accelerators, preset, 'accelerator', (name) =>
        onChange(() => ({ accelerator: { preset: name } })),
      )}
      {grid('accelerator', true)}
      {choose('DRAM device', catalog.devices, device, 'dram.device', (name) =>
        set('dram.device', name),
      )}
      {grid('dram', true)}
      <Accordion
        multiple
        keepMounted={false}
        styles={{
          control: { paddingInline: 0 },
          content: { paddingInline: 0 },
          label: { paddingBlock: 8, fontSize: 14 },
        }}
      >
        {(Object.keys(MORE) as Section[]).map((section) => (
          <Accordion.Item key={section} value={section}>
            <Accordion.Control>{MORE[section]}</Accordion.Control>
            <Accordion.Panel>{grid(section, false)}</Accordion.Panel>
          </Accordion.Item>
        ))}
      </Accordion>
    </Panel>
  )
}

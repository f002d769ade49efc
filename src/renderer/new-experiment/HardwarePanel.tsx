import { Accordion, Button, FileButton } from '@mantine/core'
import { useMutation } from '@tanstack/react-query'
import type { ReactNode } from 'react'
import type { Catalog } from '../../shared/records/records'
import type { Entry } from '../../sim/base/registry'
import { readAccelerator } from '../../sim/chip/accelerator-file'
import { settingFields } from '../../sim/experiment/fields'
import { Choose } from '../components/Choose'
import { Panel } from '../components/Panel'
import { Problem } from '../components/Problem'
import { fileStem, textIn } from '../files'
import {
  type Action,
  type Change,
  type Draft,
  type Fields,
  valueAt,
  withOwnOption,
  withValue,
} from './draft'
import { FieldGrid } from './FieldGrid'
import { READING_FILE } from './import-file'
import { useDevice, usePreset } from './useHardware'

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

/** The accelerator with another preset, and with the fields that the user set. One that was written out in full keeps only its batch. */
function withPreset({ name, ...given }: Fields, preset: string | undefined): Fields {
  const isWhole = name !== undefined && given.preset === undefined
  if (!isWhole) return { ...given, preset }
  return { preset, batch: given.batch === 1 ? undefined : given.batch }
}

export function HardwarePanel({ catalog, draft, onChange }: Props): ReactNode {
  const preset = usePreset(catalog, draft)
  const device = useDevice(catalog, draft)
  const load = useMutation({
    mutationKey: READING_FILE,
    async mutationFn(file: File) {
      const read = readAccelerator(await textIn(file), file.name, fileStem(file))
      // Few files give a batch, so one that was typed stays.
      onChange({ what: `loaded the accelerator ${file.name}` }, ({ accelerator }) => ({
        accelerator: { ...read, batch: read.batch === 1 ? (accelerator.batch ?? 1) : read.batch },
      }))
    },
  })
  const set = (action: Action, path: string, value: unknown): void => {
    const [section, ...keys] = path.split('.') as [Section, ...string[]]
    onChange(action, (before) => ({ [section]: withValue(before[section], keys, value) }))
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
  const loadButton = (
    <FileButton
      // A new input, so that the same file can be picked again.
      key={load.submittedAt}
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
      <NamedChoice
        label="Accelerator"
        entries={catalog.accelerators}
        chosen={preset}
        given={draft.accelerator.preset}
        ownName={draft.accelerator.name}
        onChange={(name) =>
          onChange({ what: `chose the accelerator ${name}` }, ({ accelerator }) => ({
            accelerator: withPreset(accelerator, name),
          }))
        }
      />
      {grid('accelerator', true)}
      <NamedChoice
        label="DRAM device"
        entries={catalog.devices}
        chosen={device}
        given={draft.dram.device}
        ownName={valueAt(draft, 'dram.device.name')}
        onChange={(name) => set({ what: `chose the device ${name}` }, 'dram.device', name)}
      />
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

interface ChoiceProps {
  readonly label: string
  readonly entries: readonly Entry[]
  /** What the draft's name for it, `given`, stands for. */
  readonly chosen: Entry | undefined
  readonly given: unknown
  /** One that is written out in full goes by its own name. */
  readonly ownName: unknown
  readonly onChange: (name: string | undefined) => void
}

function NamedChoice({ label, entries, chosen, given, ownName, onChange }: ChoiceProps): ReactNode {
  const own = typeof ownName === 'string' ? ownName : undefined
  const name = own ? undefined : (chosen?.name ?? (typeof given === 'string' ? given : undefined))
  const names = entries.map((entry) => entry.name)
  return (
    <Choose
      size="sm"
      label={label}
      placeholder={own}
      description={own ? 'Its fields are part of this experiment.' : chosen?.description}
      options={withOwnOption(names, name)}
      value={name}
      onChange={onChange}
    />
  )
}

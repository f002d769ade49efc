import { Button, Checkbox, Group, Text, TextInput } from '@mantine/core'
import type { ReactNode } from 'react'
import type { OpenDimensions } from '../../sim/workload/dimensions'
import { optionsIn } from '../../sim/workload/options'
import { SizeFields } from '../network/DimensionFields'
import { typedIn } from './draft'
import { formatValue } from './field-text'
import type { Import, WorkloadPicker } from './useWorkloadPicker'

const EXAMPLES = {
  pattern: 'requests=1e5,writes=0.3',
  pixels: 'streams=window+stride,height=600,width=800,bits=8,kernel=3',
}

interface Props {
  readonly name: string
  readonly picker: WorkloadPicker
}

/** What follows the colon in `bert-base:tokens=64`. */
function readOptions({ name, picker }: Props): string {
  return picker.workload!.slice(name.length + 1)
}

function joinOptions(name: string, options: string): string {
  return options ? `${name}:${options}` : name
}

export function PatternOptions({ name, picker }: Props): ReactNode {
  return (
    <TextInput
      label="Options"
      placeholder={EXAMPLES[name === 'pixels' ? name : 'pattern']}
      value={readOptions({ name, picker })}
      onChange={({ target }) =>
        picker.set(typedIn(`the options of ${name}`), joinOptions(name, target.value))
      }
    />
  )
}

/** The sizes of a bundled network, which are part of its name in the draft. */
export function BundledSizes({
  name,
  picker,
  open,
}: Props & { readonly open: OpenDimensions }): ReactNode {
  const sizes = optionsIn(readOptions({ name, picker }))
  const type = (dimension: string, size: unknown): void => {
    const given = Object.entries({ ...sizes, [dimension]: size })
      .filter(([, value]) => value !== undefined)
      .map(([key, value]) => `${key}=${formatValue(value)}`)
    picker.set(typedIn(`${dimension} of ${name}`), joinOptions(name, given.join(',')))
  }
  return <SizeFields open={open} sizes={sizes} onType={type} />
}

/** The sizes and zeros of a dropped file. A change imports it again. */
export function FileOptions({
  file,
  picker,
}: {
  readonly file: Import
  readonly picker: WorkloadPicker
}): ReactNode {
  const { choice, fileName, sizes, zeros } = file
  const { waiting, isPending } = picker
  return (
    <>
      <SizeFields
        open={choice.open}
        sizes={sizes}
        onType={(name, size) => picker.hold({ ...file, sizes: { ...sizes, [name]: size } })}
        onDone={() => waiting && picker.apply(file)}
      />
      {choice.withZeros && (
        <Checkbox
          label="Read the real zeros of its weights"
          checked={zeros}
          onChange={({ target }) => picker.apply({ ...file, zeros: target.checked })}
        />
      )}
      {waiting && !isPending && (
        <Group gap="xs" wrap="nowrap">
          <Text size="xs" c="dimmed" className="wraps">
            {`${fileName} is read once you have entered its sizes.`}
          </Text>
          <Button
            size="compact-xs"
            variant="default"
            flex="none"
            // Leaving a size's field would import the file.
            onMouseDown={(event) => event.preventDefault()}
            onClick={() => picker.hold(undefined)}
          >
            Cancel
          </Button>
        </Group>
      )}
    </>
  )
}

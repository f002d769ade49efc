import { Box, Checkbox, Group, Text } from '@mantine/core'
import { IconX } from '@tabler/icons-react'
import type { ReactNode } from 'react'
import { labelFacet } from '../../shared/compare/labels'
import { settingFields } from '../../sim/experiment/fields'
import { Choose } from '../components/Choose'
import { IconButton } from '../components/IconButton'
import { Panel } from '../components/Panel'
import { TypedInput } from '../components/TypedInput'
import { type Action, type Change, type Draft, typedIn } from './draft'
import { formatList, parseList } from './field-text'
import { AMBIGUOUS_LIST, isAmbiguous } from './numbers'

const OTHER_PATHS = [
  'dram.device',
  'accelerator.preset',
  'density.weights',
  'density.activations',
  'tuned',
  'objective',
]

export function SweepPanel({
  draft,
  onChange,
}: {
  readonly draft: Draft
  readonly onChange: Change
}): ReactNode {
  const { sweep } = draft
  const paths = [...settingFields().map(({ path }) => path), ...OTHER_PATHS].filter(
    (path) => !(path in sweep),
  )
  const given: unknown[] = Array.isArray(draft.paired) ? draft.paired : []
  // The form has one pairing. Any more are in the YAML.
  const [paired = [], ...more] = (
    given.some(Array.isArray) ? given.filter(Array.isArray) : [given]
  ) as unknown[][]
  const pairing = (path: string, on: boolean, others = more): unknown[][] | undefined => {
    const groups = [
      [...paired.filter((each) => each !== path), ...(on ? [path] : [])],
      ...others,
    ].filter(({ length }) => length > 0)
    return groups.length > 0 ? groups : undefined
  }
  const set = (action: Action, path: string, values: unknown): void =>
    onChange(action, (before) => ({ sweep: { ...before.sweep, [path]: values } }))
  const remove = (path: string): void => {
    const { [path]: values, ...others } = sweep
    onChange({ what: `removed the sweep of ${labelFacet(path)}` }, () => ({
      sweep: others,
      paired: pairing(
        path,
        false,
        more.map((group) => group.filter((each) => each !== path)),
      ),
    }))
  }
  return (
    <Panel title="Sweep">
      <Text size="sm" c="dimmed">
        Every combination runs. Paired lists go together, first with first.
      </Text>
      {Object.entries(sweep).map(([path, values]) => (
        <Group key={path} align="start" gap="xs" wrap="nowrap">
          <TypedInput
            flex={1}
            label={`Values of ${labelFacet(path)}`}
            placeholder="16, 32, 64 or {from: 16, to: 256, factor: 2}"
            value={values}
            error={isAmbiguous(values) && AMBIGUOUS_LIST}
            parse={parseList}
            format={formatList}
            onChange={(typed) => set(typedIn(`the values of ${labelFacet(path)}`), path, typed)}
          />
          <Checkbox
            size="xs"
            mt={32}
            label="Paired"
            checked={paired.includes(path)}
            onChange={({ target }) =>
              onChange({ what: `changed the pairing of ${labelFacet(path)}` }, () => ({
                paired: pairing(path, target.checked),
              }))
            }
          />
          <Box mt={26}>
            <IconButton
              label={`Do not sweep ${labelFacet(path)}`}
              icon={IconX}
              onClick={() => remove(path)}
            />
          </Box>
        </Group>
      ))}
      <Choose
        key={paths.length}
        aria-label="Sweep a setting"
        placeholder="Sweep a setting"
        options={paths.map((path) => ({ value: path, label: labelFacet(path) }))}
        value={undefined}
        onChange={(path) => set({ what: `added a sweep of ${labelFacet(path!)}` }, path!, [])}
      />
    </Panel>
  )
}

import { Checkbox, Group } from '@mantine/core'
import type { ReactNode } from 'react'
import { flag } from '../../sim/base/schema'
import { OBJECTIVES } from '../../sim/methods/best/goal'
import { Choose } from '../components/Choose'
import { type Change, type Draft, withOwnOption } from './draft'
import { formatValue } from './field-text'

interface Props {
  readonly draft: Draft
  readonly onChange: Change
}

/** Whether all the schemes are tuned, and what they and `best` minimise. */
export function TuningFields({ draft, onChange }: Props): ReactNode {
  const objective = formatValue(draft.objective) || undefined
  const tune = (on: boolean): void =>
    onChange({ what: `${on ? 'ticked' : 'unticked'} Tune every scheme` }, () => ({
      tuned: on || undefined,
    }))
  return (
    <Group align="start" wrap="nowrap" justify="space-between">
      <Checkbox
        size="xs"
        mt={4}
        label="Tune every scheme"
        description="Each gets its best setting of fusion, residency and double buffers, for up to 8 times the work."
        checked={flag().safeParse(draft.tuned).data === true}
        onChange={({ target }) => tune(target.checked)}
      />
      <Choose
        clearable
        w={150}
        label="Objective"
        aria-label="Objective of all schemes"
        placeholder="default"
        options={withOwnOption(OBJECTIVES, objective)}
        value={objective}
        onChange={(chosen) =>
          onChange({ what: 'changed the objective' }, () => ({ objective: chosen }))
        }
      />
    </Group>
  )
}

import { Checkbox, Group } from '@mantine/core'
import type { ReactNode } from 'react'
import { OBJECTIVES } from '../../sim/methods/best/goal'
import { Choose } from '../components/Choose'
import type { Change, Draft } from './draft'

interface Props {
  readonly draft: Draft
  readonly onChange: Change
}

/** Whether all the schemes are tuned, and what they and `best` minimise. */
export function TuningFields({ draft, onChange }: Props): ReactNode {
  return (
    <Group align="start" wrap="nowrap" justify="space-between">
      <Checkbox
        size="xs"
        mt={4}
        label="Tune every scheme"
        description="Each gets its best setting of fusion, residency and double buffers, for up to 8 times the work."
        checked={draft.tuned === true}
        onChange={({ target }) => onChange(() => ({ tuned: target.checked || undefined }))}
      />
      <Choose
        clearable
        w={150}
        label="Objective"
        aria-label="Objective of all schemes"
        placeholder="default"
        options={OBJECTIVES}
        value={typeof draft.objective === 'string' ? draft.objective : undefined}
        onChange={(objective) => onChange(() => ({ objective }))}
      />
    </Group>
  )
}

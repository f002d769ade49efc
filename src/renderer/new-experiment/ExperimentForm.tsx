import { Fieldset, SimpleGrid, Stack } from '@mantine/core'
import { useDebouncedValue } from '@mantine/hooks'
import type { ReactNode } from 'react'
import type { Catalog } from '../../shared/records/records'
import { overlay } from '../../sim/base/schema'
import type { PerTensor } from '../../sim/workload/summary'
import { DensityPanel } from './DensityPanel'
import type { Change } from './draft'
import type { DraftState } from './draft-document'
import { HardwarePanel } from './HardwarePanel'
import { SchemePanel } from './SchemePanel'
import { SweepPanel } from './SweepPanel'
import { usePreset } from './useHardware'
import type { WorkloadPicker } from './useWorkloadPicker'
import { WorkloadFacts } from './WorkloadFacts'
import { WorkloadPanel } from './WorkloadPanel'

const SETTLE_MS = 250

interface Props {
  readonly catalog: Catalog
  readonly state: DraftState
  readonly picker: WorkloadPicker
  readonly change: Change
}

/** The workload to describe. While its sizes or options are being typed, it waits for a pause. */
function useSettledWorkload(workload: string | null): string | null {
  const [settled] = useDebouncedValue(workload, SETTLE_MS)
  const [name] = workload?.split(':') ?? []
  return name !== 'imported' && name === settled?.split(':')[0] ? settled : workload
}

/** The panels of a new experiment. They are disabled while its YAML cannot be parsed. */
export function ExperimentForm({ catalog, state, picker, change }: Props): ReactNode {
  const { draft, broken } = state
  const preset = usePreset(catalog, draft)
  const bits = overlay(
    (preset ?? catalog.accelerators[0]!).bits,
    draft.accelerator.bits,
  ) as PerTensor
  const workload = useSettledWorkload(picker.workload)
  return (
    <Fieldset
      className="draft-form"
      variant="unstyled"
      disabled={broken}
      miw={0}
      aria-label="The form"
    >
      <Stack>
        <WorkloadPanel catalog={catalog} picker={picker}>
          {workload && !picker.waiting && (
            <WorkloadFacts workload={workload} bits={bits} onEdited={picker.openEdited} />
          )}
        </WorkloadPanel>
        <SimpleGrid minColWidth={470} autoFlow="auto-fit" style={{ alignItems: 'start' }}>
          <SchemePanel catalog={catalog} draft={draft} onChange={change} />
          <Stack>
            <HardwarePanel catalog={catalog} draft={draft} onChange={change} />
            <SweepPanel draft={draft} onChange={change} />
            {workload && (
              <DensityPanel
                workload={workload}
                bits={bits}
                density={draft.density}
                onChange={change}
              />
            )}
          </Stack>
        </SimpleGrid>
      </Stack>
    </Fieldset>
  )
}

import { Fieldset, SimpleGrid, Stack } from '@mantine/core'
import type { ReactNode } from 'react'
import type { Catalog } from '../../shared/records/records'
import { overlay } from '../../sim/base/schema'
import type { PerTensor } from '../../sim/workload/summary'
import { DensityPanel } from './DensityPanel'
import { entryNamed } from './draft'
import { HardwarePanel } from './HardwarePanel'
import { SchemePanel } from './SchemePanel'
import { SweepPanel } from './SweepPanel'
import type { DraftEditor } from './useDraft'
import { WorkloadPanel } from './WorkloadPanel'

interface Props {
  readonly catalog: Catalog
  readonly editor: DraftEditor
}

/** The panels of a new experiment. They are disabled while its YAML cannot be parsed. */
export function ExperimentForm({ catalog, editor }: Props): ReactNode {
  const { draft, broken, workload, change, setWorkload, addWorkload } = editor
  const preset =
    entryNamed(
      [...catalog.accelerators, ...catalog.versions.accelerators],
      draft.accelerator.preset,
    ) ?? catalog.accelerators[0]!
  const bits = overlay(preset.bits, draft.accelerator.bits) as PerTensor
  return (
    <Fieldset variant="unstyled" disabled={broken} miw={0} aria-label="The form">
      <Stack>
        <WorkloadPanel
          catalog={catalog}
          workload={workload}
          bits={bits}
          onChange={setWorkload}
          others={workload ? draft.workloads.slice(0, -1) : draft.workloads}
          onRemove={(index) =>
            change(({ workloads }) => ({ workloads: workloads.toSpliced(index, 1) }))
          }
          onAnother={addWorkload}
        />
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

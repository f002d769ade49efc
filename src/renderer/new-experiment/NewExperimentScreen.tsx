import { Button, Group, SimpleGrid, Stack, TextInput } from '@mantine/core'
import { IconPlayerPlay } from '@tabler/icons-react'
import { useMutation, useQueryClient } from '@tanstack/react-query'
import { type ReactNode, useState } from 'react'
import { useLocation } from 'wouter'
import type { Catalog, Project } from '../../shared/records'
import { api } from '../api'
import { Loaded } from '../components/Loaded'
import { Problem } from '../components/Problem'
import { ScreenHeader } from '../components/ScreenHeader'
import { useCatalog } from '../queries'
import { densityOf, NO_DENSITY } from './density'
import { DensityPanel } from './DensityPanel'
import { defaultHardware, HardwarePanel } from './HardwarePanel'
import { WorkloadPanel } from './WorkloadPanel'
import { SchemePanel } from './SchemePanel'
import { DEFAULT_SCHEMES, schemesOf } from './schemes'

export function NewExperimentScreen({ project }: { readonly project: Project }): ReactNode {
  return (
    <Loaded query={useCatalog()}>
      {(catalog) => <Form project={project} catalog={catalog} />}
    </Loaded>
  )
}

function Form({ project, catalog }: { project: Project; catalog: Catalog }): ReactNode {
  const [name, setName] = useState('')
  const [workload, setWorkload] = useState<string | null>(null)
  const [schemes, setSchemes] = useState(DEFAULT_SCHEMES)
  const [density, setDensity] = useState(NO_DENSITY)
  const [hardware, setHardware] = useState(() => defaultHardware(catalog))
  const [, navigate] = useLocation()
  const queries = useQueryClient()
  const run = useMutation({
    mutationFn: () =>
      api.experiments.create({
        projectId: project.id,
        spec: {
          name: name.trim() || undefined,
          workloads: [workload],
          schemes: schemesOf(schemes),
          density: densityOf(density),
          ...hardware,
        },
      }),
    onSuccess({ id }) {
      void queries.invalidateQueries({ queryKey: ['experiments'] })
      navigate(`/experiments/${id}`)
    },
  })
  const missing = !workload
    ? 'Choose a workload first'
    : schemes.names.length === 0 && !schemes.own && !schemes.plans
      ? 'Choose a scheme first'
      : null
  return (
    <Stack>
      <ScreenHeader title="New experiment" subtitle={`In ${project.name}`}>
        <Group gap="xs" wrap="nowrap">
          <TextInput
            aria-label="Experiment name"
            placeholder="Name (optional)"
            w={240}
            maxLength={200}
            value={name}
            onChange={(event) => setName(event.target.value)}
          />
          <Button
            leftSection={<IconPlayerPlay size={17} />}
            disabled={missing !== null}
            title={missing ?? undefined}
            loading={run.isPending}
            onClick={() => run.mutate()}
          >
            Run
          </Button>
        </Group>
      </ScreenHeader>
      <Problem title="This experiment cannot run" error={run.error} />
      <WorkloadPanel
        catalog={catalog}
        workload={workload}
        bits={hardware.accelerator.bits}
        onChange={setWorkload}
      />
      <SimpleGrid cols={{ base: 1, md: 2 }}>
        <SchemePanel
          catalog={catalog}
          choice={schemes}
          onChange={(change) => setSchemes((before) => ({ ...before, ...change }))}
        />
        <Stack>
          <HardwarePanel catalog={catalog} hardware={hardware} onChange={setHardware} />
          {workload && (
            <DensityPanel
              workload={workload}
              bits={hardware.accelerator.bits}
              choice={density}
              onChange={setDensity}
            />
          )}
        </Stack>
      </SimpleGrid>
    </Stack>
  )
}

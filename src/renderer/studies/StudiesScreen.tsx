import { Button, Group, MultiSelect, Stack, Tabs, Text } from '@mantine/core'
import { Dropzone } from '@mantine/dropzone'
import { IconPlayerPlay } from '@tabler/icons-react'
import { useMutation, useQuery } from '@tanstack/react-query'
import { type ReactNode, useState } from 'react'
import type { Catalog } from '../../shared/records/records'
import { api } from '../api'
import { Loaded } from '../components/Loaded'
import { Panel } from '../components/Panel'
import { Problem } from '../components/Problem'
import { ScreenHeader } from '../components/ScreenHeader'
import { isTrace, uploadTrace } from '../new-experiment/import-file'
import { useCatalog, useImportedWorkloads } from '../queries'
import { StudyView } from './StudyView'

export function StudiesScreen(): ReactNode {
  return (
    <Stack>
      <ScreenHeader
        title="Studies"
        subtitle="A paper's evaluation, redone and held against its own numbers"
      />
      <Loaded query={useCatalog()}>
        {({ studies }) => (
          <Tabs defaultValue={studies[0]!.name}>
            <Tabs.List mb="md">
              {studies.map(({ name }) => (
                <Tabs.Tab key={name} value={name}>
                  {name}
                </Tabs.Tab>
              ))}
            </Tabs.List>
            {studies.map((study) => (
              <Tabs.Panel key={study.name} value={study.name}>
                <Study study={study} />
              </Tabs.Panel>
            ))}
          </Tabs>
        )}
      </Loaded>
    </Stack>
  )
}

function Study({
  study: { name, description, citation, takesTraces },
}: {
  study: Catalog['studies'][number]
}): ReactNode {
  const [traces, setTraces] = useState<string[]>([])
  // A query and not a mutation, so that the results outlast a visit to another screen.
  const results = useQuery({
    queryKey: ['study', name],
    queryFn: () => api.studies.run({ study: name, traces }),
    enabled: false,
    gcTime: Infinity,
  })
  const run = (
    <Button
      leftSection={<IconPlayerPlay size={17} />}
      loading={results.isFetching}
      onClick={() => void results.refetch()}
    >
      Run the study
    </Button>
  )
  return (
    <Stack>
      <Panel title={description} actions={run}>
        <Text size="sm" c="dimmed">
          {citation}.
        </Text>
        {takesTraces && <Traces traces={traces} onChange={setTraces} />}
        {results.isFetching && (
          <Text size="sm">Running. You can leave this screen in the meantime.</Text>
        )}
      </Panel>
      <Problem title="The study did not finish" error={results.error} />
      {results.data && !results.error && !results.isFetching && (
        <StudyView results={results.data} />
      )}
    </Stack>
  )
}

function Traces({
  traces,
  onChange,
}: {
  traces: string[]
  onChange: (traces: string[]) => void
}): ReactNode {
  const imported = useImportedWorkloads()
  const drop = useMutation({
    async mutationFn(files: File[]) {
      const added: string[] = []
      for (const file of files) if (await isTrace(file)) added.push(await uploadTrace(file))
      if (added.length === 0) throw new Error('None of those files is a trace.')
      await imported.refetch()
      onChange([...new Set([...traces, ...added])])
    },
  })
  return (
    <>
      <Group grow align="flex-start">
        <Dropzone
          onDrop={(files) => drop.mutate(files)}
          loading={drop.isPending}
          useFsAccessApi={false}
          inputProps={{ 'aria-label': 'Trace files' }}
        >
          <Text fw={550} ta="center">
            Drop your traces or their folder, or click to browse
          </Text>
        </Dropzone>
        <MultiSelect
          label="Traces"
          placeholder={traces.length > 0 ? undefined : 'Without any, some claims get no value'}
          data={(imported.data ?? [])
            .filter(({ kind }) => kind === 'trace')
            .map(({ workload, fileName }) => ({ value: workload, label: fileName }))}
          value={traces}
          onChange={onChange}
        />
      </Group>
      <Problem title="Those files were not read" error={drop.error} />
    </>
  )
}

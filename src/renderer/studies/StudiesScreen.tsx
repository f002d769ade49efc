import { Button, Group, MultiSelect, Stack, Tabs, Text } from '@mantine/core'
import { Dropzone } from '@mantine/dropzone'
import { IconPlayerPlay } from '@tabler/icons-react'
import { useMutation } from '@tanstack/react-query'
import { type ReactNode, useEffect } from 'react'
import { useLocation } from 'wouter'
import type { StoredJob } from '../../shared/api/stored-jobs'
import type { Catalog } from '../../shared/records/records'
import { Loaded } from '../components/Loaded'
import { Panel } from '../components/Panel'
import { Problem } from '../components/Problem'
import { ScreenHeader } from '../components/ScreenHeader'
import { JobList } from '../history/JobList'
import { JobPanel } from '../history/JobPanel'
import { useJob, useJobs, useStartJob } from '../history/queries'
import { useSessionState } from '../history/useSessionState'
import { isTrace, uploadTrace } from '../new-experiment/import-file'
import { useCatalog, useImportedWorkloads } from '../queries'
import { StudyView } from './StudyView'

const LISTED_JOBS = 5

interface Address {
  /** The study's name. Without it, the study that was open last in this tab is shown. */
  readonly name?: string | undefined
  /** The id of one of its jobs. Without it, the latest is shown. */
  readonly id?: string | undefined
}

export function StudiesScreen({ name, id }: Address): ReactNode {
  const [, navigate] = useLocation()
  const [last, setLast] = useSessionState<string>('last study')
  useEffect(() => {
    if (name !== undefined) setLast(name)
  }, [name, setLast])
  return (
    <Stack>
      <ScreenHeader
        title="Studies"
        subtitle="A paper's evaluation, redone and held against its own numbers"
      />
      <Loaded query={useCatalog()}>
        {({ studies }) => {
          const study = studies.find((each) => each.name === (name ?? last)) ?? studies[0]!
          return (
            <Tabs value={study.name} onChange={(tab) => navigate(`/studies/${tab}`)}>
              <Tabs.List mb="md">
                {studies.map((each) => (
                  <Tabs.Tab key={each.name} value={each.name}>
                    {each.name}
                  </Tabs.Tab>
                ))}
              </Tabs.List>
              <Tabs.Panel value={study.name}>
                <Study key={study.name} study={study} id={id} />
              </Tabs.Panel>
            </Tabs>
          )
        }}
      </Loaded>
    </Stack>
  )
}

interface StudyProps {
  readonly study: Catalog['studies'][number]
}

function Study({ study, id }: StudyProps & Pick<Address, 'id'>): ReactNode {
  const filter = { kind: 'study', title: study.name }
  const latest = useJobs({ ...filter, limit: 1 }).data?.[0]
  const { data: job, error } = useJob(id ?? latest?.id)
  return (
    <Stack>
      <StudyForm key={job?.id} study={study} job={job} />
      <Problem error={error} />
      {job && <JobPanel key={`panel ${job.id}`} job={job} />}
      {job?.result?.kind === 'study' && (
        <StudyView key={`view ${job.id}`} results={job.result.output} />
      )}
      <Panel title="History">
        <JobList
          filter={filter}
          page={LISTED_JOBS}
          shown={job?.id}
          whenEmpty="Each time that you run this study is kept here."
        />
      </Panel>
    </Stack>
  )
}

function StudyForm({ study, job }: StudyProps & { job: StoredJob | undefined }): ReactNode {
  const { name, description, citation, takesTraces } = study
  const [changed, setChanged] = useSessionState<string[]>(`study traces ${job?.id ?? name}`)
  const stored = job?.request?.kind === 'study' ? job.request.traces : []
  const traces = changed ?? stored
  const differs = traces.join() !== stored.join()
  const start = useStartJob()
  const run = (
    <Button
      leftSection={<IconPlayerPlay size={17} />}
      loading={start.isPending}
      disabled={job?.status === 'running' && !differs}
      onClick={() =>
        // The error is shown from the mutation.
        void start.mutateAsync({ kind: 'study', study: name, traces }).then(
          () => setChanged(null),
          () => undefined,
        )
      }
    >
      Run the study
    </Button>
  )
  return (
    <Panel title={description} actions={run}>
      <Text size="sm" c="dimmed">
        {citation}.
      </Text>
      {takesTraces && <Traces traces={traces} onChange={setChanged} />}
      {differs && job?.result && (
        <Text size="sm" role="status">
          The traces have changed. The results below are still those of the earlier ones.
        </Text>
      )}
      <Problem title="The study did not start" error={start.error} />
    </Panel>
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

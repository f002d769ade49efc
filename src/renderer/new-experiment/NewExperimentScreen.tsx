import { Button, Fieldset, Grid, SimpleGrid, Stack, Switch, Text, TextInput } from '@mantine/core'
import { useHotkeys, useLocalStorage } from '@mantine/hooks'
import { IconPlayerPlay } from '@tabler/icons-react'
import { useMutation, useQuery } from '@tanstack/react-query'
import { lazy, type ReactNode, Suspense, useEffect, useState } from 'react'
import { useLocation } from 'wouter'
import type { Catalog, Project } from '../../shared/api/records'
import { grouped } from '../../sim/base/math'
import { overlay } from '../../sim/base/schema'
import type { PerTensor } from '../../sim/workload/summary'
import { api } from '../api'
import { Loaded } from '../components/Loaded'
import { Panel } from '../components/Panel'
import { Problem } from '../components/Problem'
import { ScreenHeader } from '../components/ScreenHeader'
import { describeFault, DRAFT_FILE, faultOf, useVerdict } from '../components/useVerdict'
import { saveFile } from '../files'
import { refresh, useCatalog } from '../queries'
import { DensityPanel } from './DensityPanel'
import { type Change, type Draft, draftIn, entryNamed, NEW_EXPERIMENT, textWith } from './draft'
import { HardwarePanel } from './HardwarePanel'
import { SchemePanel } from './SchemePanel'
import { SweepPanel } from './SweepPanel'
import { WorkloadPanel } from './WorkloadPanel'

const YamlPane = lazy(() => import('../components/YamlPane'))

/** What was typed for each project stays while the user looks elsewhere. */
const unsent = new Map<string, string>()

/** `from` is an experiment to start from. */
export function NewExperimentScreen({
  project,
  from,
}: {
  readonly project: Project
  readonly from: string | undefined
}): ReactNode {
  const catalog = useCatalog()
  const start = useQuery({
    queryKey: ['draft', project.id, from],
    async queryFn() {
      if (!from) return unsent.get(project.id) ?? NEW_EXPERIMENT
      const { experiment } = await api.experiments.get({ experiment: from, layers: false })
      return textWith(NEW_EXPERIMENT, {
        ...experiment.spec,
        name: `${experiment.name.slice(0, 190)} (changed)`,
      })
    },
    gcTime: 0,
  })
  return (
    <Loaded query={catalog}>
      {(known) => (
        <Loaded query={start}>
          {(text) => <Editor project={project} catalog={known} first={text} />}
        </Loaded>
      )}
    </Loaded>
  )
}

async function check(yaml: string, fileName: string): Promise<string> {
  return `Runs: ${grouped((await api.experiments.read({ fileName, yaml })).runCount)}`
}

/** The text is the experiment, and the form a view of it. */
interface State {
  readonly text: string
  /** Of the last text that had one. */
  readonly draft: Draft
  readonly broken: boolean
  /** Whether the panel of workloads waits for one more, or shows the last. */
  readonly adding: boolean
}

function stateOf(text: string, before?: State): State {
  const draft = draftIn(text)
  return {
    text,
    draft: draft ?? before?.draft ?? draftIn(NEW_EXPERIMENT)!,
    broken: !draft,
    adding: before?.adding ?? false,
  }
}

function changed(state: State, changes: Partial<Draft>): State {
  return state.broken ? state : stateOf(textWith(state.text, changes), state)
}

function Editor({
  project,
  catalog,
  first,
}: {
  project: Project
  catalog: Catalog
  first: string
}): ReactNode {
  const [{ text, draft, broken, adding }, setState] = useState(() => stateOf(first))
  useEffect(() => void unsent.set(project.id, text), [project.id, text])
  const change: Change = (make) => setState((state) => changed(state, make(state.draft)))
  const [showsYaml, setShowsYaml] = useLocalStorage({ key: 'shows-yaml', defaultValue: false })
  const verdict = useVerdict(text, check)
  const [, navigate] = useLocation()
  const run = useMutation({
    async mutationFn(yaml: string) {
      const { spec } = await api.experiments.read({ fileName: DRAFT_FILE, yaml })
      return api.experiments.create({ projectId: project.id, spec })
    },
    onSuccess({ id }) {
      unsent.delete(project.id)
      void refresh()
      navigate(`/experiments/${id}`)
    },
  })
  const missing = broken
    ? null
    : draft.workloads.length === 0
      ? 'Choose a workload first'
      : draft.schemes.length === 0
        ? 'Choose a scheme first'
        : null
  useHotkeys([['mod+Enter', () => !missing && !run.isPending && run.mutate(text)]], [], true)

  const workload = adding ? null : (draft.workloads.at(-1) ?? null)
  const setWorkload = (chosen: string | null): void =>
    setState((state) => {
      const others = state.adding ? state.draft.workloads : state.draft.workloads.slice(0, -1)
      return {
        ...changed(state, { workloads: chosen ? [...others, chosen] : others }),
        adding: !chosen,
      }
    })
  const preset =
    entryNamed(catalog.accelerators, draft.accelerator.preset) ?? catalog.accelerators[0]!
  const bits = overlay(preset.bits, draft.accelerator.bits) as PerTensor
  const refusal = run.error && run.variables === text ? faultOf(run.error) : undefined
  const shown = refusal ?? (missing ? {} : verdict)
  const fault = (
    <Problem
      title="This experiment cannot run"
      error={showsYaml ? describeFault(shown) : (shown.fault ?? null)}
    />
  )
  const save = (
    <Button
      size="xs"
      variant="default"
      onClick={() => saveFile(new Blob([text]), draft.name ?? 'experiment', 'yaml')}
    >
      Save to a file
    </Button>
  )
  return (
    <Stack>
      <ScreenHeader
        title="New experiment"
        subtitle={[`In ${project.name}`, missing ?? verdict.totals].filter(Boolean).join(' · ')}
      >
        <Switch
          label="YAML"
          checked={showsYaml}
          onChange={({ target }) => setShowsYaml(target.checked)}
        />
        <TextInput
          aria-label="Experiment name"
          placeholder="Name (optional)"
          w={240}
          maxLength={200}
          disabled={broken}
          value={draft.name ?? ''}
          onChange={({ target: { value } }) => change(() => ({ name: value || undefined }))}
        />
        <Button
          leftSection={<IconPlayerPlay size={17} />}
          disabled={missing !== null}
          title={missing ?? 'Ctrl+Enter'}
          loading={run.isPending}
          onClick={() => run.mutate(text)}
        >
          Run
        </Button>
      </ScreenHeader>
      {!showsYaml && fault}
      <Grid>
        <Grid.Col span={showsYaml ? 8 : 12}>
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
                onAnother={() => setState((state) => ({ ...state, adding: true }))}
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
        </Grid.Col>
        {showsYaml && (
          <Grid.Col span={4}>
            <div style={{ position: 'sticky', top: 12 }}>
              <Panel title="As YAML" actions={save}>
                <Suspense>
                  <YamlPane
                    label="Experiment as YAML"
                    text={text}
                    height="calc(100vh - 340px)"
                    verdict={shown}
                    onChange={(typed) => setState((state) => stateOf(typed, state))}
                  />
                </Suspense>
                {fault}
                {broken && (
                  <Text size="sm" c="dimmed">
                    The form waits until this can be read again.
                  </Text>
                )}
              </Panel>
            </div>
          </Grid.Col>
        )}
      </Grid>
    </Stack>
  )
}

import { Button, Grid, Stack, Switch, Text, TextInput } from '@mantine/core'
import { useHotkeys, useLocalStorage } from '@mantine/hooks'
import { IconPlayerPlay } from '@tabler/icons-react'
import { useMutation, useQuery } from '@tanstack/react-query'
import { lazy, type ReactNode, Suspense } from 'react'
import { useLocation } from 'wouter'
import type { Catalog, Project } from '../../shared/records/records'
import { grouped } from '../../sim/base/math'
import { api } from '../api'
import { Loaded } from '../components/Loaded'
import { Panel } from '../components/Panel'
import { Problem } from '../components/Problem'
import { ScreenHeader } from '../components/ScreenHeader'
import {
  describeFault,
  DRAFT_FILE,
  parseFault,
  useVerdict,
  type Verdict,
} from '../components/useVerdict'
import { saveFile } from '../files'
import { refresh, useCatalog } from '../queries'
import { NEW_EXPERIMENT, textWith } from './draft'
import { ExperimentForm } from './ExperimentForm'
import { type DraftEditor, unsent, useDraft } from './useDraft'

const YamlPane = lazy(() => import('../components/YamlPane'))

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

/** The experiment as text, beside the form. `children` go below the text. */
function YamlPanel({
  editor,
  verdict,
  children,
}: {
  editor: DraftEditor
  verdict: Verdict
  children: ReactNode
}): ReactNode {
  const { text, draft, broken, setText } = editor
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
    <div style={{ position: 'sticky', top: 12 }}>
      <Panel title="As YAML" actions={save}>
        <Suspense>
          <YamlPane
            label="Experiment as YAML"
            text={text}
            height="calc(100vh - 340px)"
            verdict={verdict}
            onChange={setText}
          />
        </Suspense>
        {children}
        {broken && (
          <Text size="sm" c="dimmed">
            The form waits until this can be read again.
          </Text>
        )}
      </Panel>
    </div>
  )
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
  const editor = useDraft(project.id, first)
  const { text, draft, broken, change } = editor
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

  const refusal = run.error && run.variables === text ? parseFault(run.error) : undefined
  const shown = refusal ?? (missing ? {} : verdict)
  const fault = (
    <Problem
      title="This experiment cannot run"
      error={showsYaml ? describeFault(shown) : (shown.fault ?? null)}
    />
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
          <ExperimentForm catalog={catalog} editor={editor} />
        </Grid.Col>
        {showsYaml && (
          <Grid.Col span={4}>
            <YamlPanel editor={editor} verdict={shown}>
              {fault}
            </YamlPanel>
          </Grid.Col>
        )}
      </Grid>
    </Stack>
  )
}

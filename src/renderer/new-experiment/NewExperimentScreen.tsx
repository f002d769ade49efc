import './draft.css'
import { Alert, Button, Grid, List, Stack, Switch, Text, TextInput } from '@mantine/core'
import { useLocalStorage } from '@mantine/hooks'
import { IconPlayerPlay } from '@tabler/icons-react'
import { useIsMutating, useQuery } from '@tanstack/react-query'
import { lazy, type ReactNode, Suspense, useSyncExternalStore } from 'react'
import type { Catalog, Project } from '../../shared/records/records'
import { Loaded } from '../components/Loaded'
import { Panel } from '../components/Panel'
import { Problem } from '../components/Problem'
import { ScreenHeader } from '../components/ScreenHeader'
import { describeFault, type Verdict } from '../components/useVerdict'
import { saveFile } from '../files'
import { useCatalog } from '../queries'
import { typedIn } from './draft'
import type { DraftDocument } from './draft-document'
import { NEW_DRAFT } from './draft-keys'
import { DraftsMenu } from './DraftsMenu'
import { ExperimentForm } from './ExperimentForm'
import { READING_FILE } from './import-file'
import { type OpenDraft, openDraft } from './open-draft'
import { SaveAlerts } from './SaveAlerts'
import { useRun } from './useRun'
import { useWorkloadPicker } from './useWorkloadPicker'

const YamlPane = lazy(() => import('../components/YamlPane'))

const RESUMED =
  'This draft has your earlier changes. To start from the experiment as it ran, discard it under Drafts.'

/** `from` is the key of a draft. An experiment's id opens the draft that changes that experiment. */
export function NewExperimentScreen({
  project,
  from = NEW_DRAFT,
}: {
  readonly project: Project
  readonly from: string | undefined
}): ReactNode {
  const catalog = useCatalog()
  const draft = useQuery({
    queryKey: ['open draft', project.id, from],
    queryFn: () => openDraft({ projectId: project.id, key: from }),
    structuralSharing: false,
    staleTime: 'static',
    gcTime: 0,
  })
  return (
    <Loaded query={catalog}>
      {(known) => (
        <Loaded query={draft}>
          {(open) => <Editor project={project} catalog={known} open={open} />}
        </Loaded>
      )}
    </Loaded>
  )
}

/** The experiment as text, beside the form. */
function YamlPanel({
  document,
  verdict,
}: {
  document: DraftDocument
  verdict: Verdict
}): ReactNode {
  const { text, draft, broken } = useSyncExternalStore(document.subscribe, document.read)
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
    <div className="draft-yaml">
      <Panel title="As YAML" actions={save}>
        <Suspense>
          <YamlPane
            label="Experiment as YAML"
            text={text}
            height="calc(100vh - 310px)"
            verdict={verdict}
            onChange={document.type}
          />
        </Suspense>
        {broken && (
          <Text size="sm" c="dimmed">
            The form waits until this can be read again.
          </Text>
        )}
      </Panel>
    </div>
  )
}

function StartNotes({ open }: { readonly open: OpenDraft }): ReactNode {
  const { isStored } = useSyncExternalStore(open.saver.subscribe, open.saver.read)
  const { text } = useSyncExternalStore(open.document.subscribe, open.document.read)
  const notes = [
    ...(open.isResumed && isStored ? [RESUMED] : []),
    ...open.notes,
    ...open.pinned
      .filter((reference) => !text.includes(reference))
      .map(
        (reference) =>
          `This draft does not use ${reference}, so it runs on other hardware than the experiment did.`,
      ),
  ]
  if (notes.length === 0) return null
  return (
    <Alert role="note" aria-label="About the experiment that this starts from">
      <List size="sm" className="wraps">
        {notes.map((note) => (
          <List.Item key={note}>{note}</List.Item>
        ))}
      </List>
    </Alert>
  )
}

interface EditorProps {
  readonly project: Project
  readonly catalog: Catalog
  readonly open: OpenDraft
}

function Editor({ project, catalog, open }: EditorProps): ReactNode {
  const { document } = open
  const state = useSyncExternalStore(document.subscribe, document.read)
  const { draft, broken } = state
  const [wantsYaml, setWantsYaml] = useLocalStorage({ key: 'shows-yaml', defaultValue: false })
  // A text that cannot be parsed can only be put right as text.
  const showsYaml = wantsYaml || broken
  const picker = useWorkloadPicker(project.id, draft, document.change)
  const isReading = useIsMutating({ mutationKey: READING_FILE }) > 0
  const run = useRun(open, state, isReading ? 'Reading the file' : picker.waiting)
  const { verdict, missing } = run
  const status = missing ?? verdict.totals ?? (verdict.fault && 'Cannot run')
  const rename = (name: string): void =>
    document.change(typedIn('the name'), () => ({ name: name || undefined }))
  return (
    <Stack onBlur={document.endTyping}>
      <div className="draft-header">
        <ScreenHeader
          title="New experiment"
          subtitle={[`In ${project.name}`, status].filter(Boolean).join(' · ')}
        >
          <Switch
            label="YAML"
            checked={showsYaml}
            disabled={broken}
            onChange={({ target }) => setWantsYaml(target.checked)}
          />
          <DraftsMenu projectId={project.id} open={open} />
          <TextInput
            aria-label="Experiment name"
            placeholder="Name (optional)"
            w={240}
            maxLength={200}
            disabled={broken}
            value={draft.name ?? ''}
            onChange={({ target }) => rename(target.value)}
          />
          <Button
            leftSection={<IconPlayerPlay size={17} />}
            disabled={missing !== undefined}
            title={missing ?? 'Ctrl+Enter'}
            loading={run.isPending}
            onClick={run.start}
          >
            Run
          </Button>
        </ScreenHeader>
      </div>
      <StartNotes open={open} />
      <Grid>
        <Grid.Col span={showsYaml ? 8 : 12}>
          <ExperimentForm
            catalog={catalog}
            state={state}
            picker={picker}
            change={document.change}
          />
        </Grid.Col>
        {showsYaml && (
          <Grid.Col span={4} onFocus={() => setWantsYaml(true)}>
            <YamlPanel document={document} verdict={verdict} />
          </Grid.Col>
        )}
      </Grid>
      <Stack className="draft-alerts" gap="xs">
        <SaveAlerts open={open} />
        <Problem
          title="This experiment cannot run"
          error={showsYaml ? describeFault(verdict) : (verdict.fault ?? null)}
        />
      </Stack>
    </Stack>
  )
}

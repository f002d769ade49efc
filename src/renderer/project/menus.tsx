import { Badge, Group, Text } from '@mantine/core'
import { type ReactNode, useState } from 'react'
import { useLocation } from 'wouter'
import type { Labels } from '../../shared/records/labels'
import type { ExperimentSummary, Project } from '../../shared/records/records'
import { api } from '../api'
import { type Choice, MoreMenu } from '../components/MoreMenu'
import { copyLabelled, editExperiment, editProject } from '../editing/targets'
import { type Editable, writeUndoably } from '../editing/write-change'
import { openDialog } from '../frame/dialogs'
import { useProjects } from '../queries'
import { ExportDialog } from '../transfer/ExportDialog'
import { LabelsDialog } from './LabelsDialog'

interface Props {
  readonly kind: 'project' | 'experiment'
  readonly item: Labels
  readonly target: Editable<Labels>
  readonly choices: readonly Choice[]
}

function LabelsMenu({ kind, item, target, choices }: Props): ReactNode {
  const { name, tags, notes } = item
  const move = (label: string, past: string, state: Labels['state']): Choice => [
    label,
    () =>
      writeUndoably(
        target,
        { before: { state: item.state }, after: { state } },
        () => `${past} the ${kind} ${name}`,
        // A deleted project's screen gives way to the list of projects, so that is where Undo is.
        kind === 'project' && state === 'deleted' ? '/projects' : undefined,
      ),
  ]
  const edit = (): void =>
    openDialog((close) => (
      <LabelsDialog kind={kind} fields={{ name, tags, notes }} target={target} onClose={close} />
    ))
  const restore = move('Restore', 'restored', 'active')
  const all: Choice[] = [
    ['Rename, tag or annotate', edit],
    ...choices,
    item.state === 'active' ? move('Archive', 'archived', 'archived') : restore,
    move('Delete', 'deleted', 'deleted'),
  ]
  return <MoreMenu name={name} choices={item.state === 'deleted' ? [restore] : all} />
}

export function ProjectMenu({ project }: { readonly project: Project }): ReactNode {
  const projectId = project.id
  const [exporting, setExporting] = useState(false)
  const duplicate = (): Promise<void> =>
    copyLabelled('project', () => api.projects.duplicate({ projectId }), editProject)
  const choices: Choice[] = [
    ['Duplicate', duplicate],
    ['Export as one file', () => setExporting(true)],
  ]
  return (
    <>
      <LabelsMenu kind="project" item={project} choices={choices} target={editProject(projectId)} />
      {exporting && <ExportDialog project={project} onClose={() => setExporting(false)} />}
    </>
  )
}

export function ExperimentMenu({
  experiment: summary,
}: {
  readonly experiment: ExperimentSummary
}): ReactNode {
  const experiment = summary.id
  const [, navigate] = useLocation()
  const others =
    useProjects().data?.filter(({ id, state }) => id !== summary.projectId && state === 'active') ??
    []
  const duplicate = (projectId?: string) => () =>
    copyLabelled(
      'experiment',
      () => api.experiments.duplicate({ experiment, projectId }),
      editExperiment,
    )
  const choices: Choice[] = [
    ['Change and run again', () => navigate(`/projects/${summary.projectId}/new/${experiment}`)],
    ['Duplicate', duplicate()],
    ...others.map(({ id, name }): Choice => [`Duplicate into ${name}`, duplicate(id)]),
  ]
  return (
    <LabelsMenu
      kind="experiment"
      item={summary}
      choices={choices}
      target={editExperiment(experiment)}
    />
  )
}

/** An item's tags and notes, and its state unless that is the usual one. */
export function Remarks({
  item: { tags, notes, state },
  lines,
}: {
  readonly item: Labels
  readonly lines?: number
}): ReactNode {
  const badges = [...new Set([...(state === 'active' ? [] : [state]), ...tags])]
  if (badges.length === 0 && !notes) return null
  return (
    <Group gap={6}>
      {badges.map((tag) => (
        <Badge key={tag} variant="default" size="sm" tt="none" fw={500}>
          {tag}
        </Badge>
      ))}
      <Text
        size="sm"
        c="dimmed"
        className="wraps"
        lineClamp={lines}
        style={{ whiteSpace: 'pre-line' }}
      >
        {notes}
      </Text>
    </Group>
  )
}

import { Badge, Group, TagsInput, Text, Textarea } from '@mantine/core'
import { type ReactNode, useState } from 'react'
import { useLocation } from 'wouter'
import type { LabelChanges, Labels } from '../../shared/records/labels'
import type { ExperimentSummary, Project } from '../../shared/records/records'
import { api } from '../api'
import { done } from '../changes'
import { type Choice, MoreMenu } from '../components/MoreMenu'
import { useProjects } from '../queries'
import { ExportDialog } from '../transfer/ExportDialog'
import { NameDialog } from './NameDialog'

interface Props {
  readonly item: Labels
  readonly update: (changes: LabelChanges) => Promise<void>
  readonly choices: readonly Choice[]
}

function LabelsDialog({
  item,
  update,
  onClose,
}: Omit<Props, 'choices'> & { onClose: () => void }): ReactNode {
  const [tags, setTags] = useState([...item.tags])
  const [notes, setNotes] = useState(item.notes)
  const save = async (name: string): Promise<void> => {
    await update({ name, tags, notes })
    done(`Changed ${name}`, () => update({ name: item.name, tags: item.tags, notes: item.notes }))
  }
  return (
    <NameDialog title="Name, tags and notes" name={item.name} onSave={save} onClose={onClose}>
      <TagsInput
        label="Tags"
        placeholder="Type one, and press Enter"
        value={tags}
        onChange={setTags}
      />
      <Textarea
        label="Notes"
        autosize
        minRows={4}
        maxRows={14}
        value={notes}
        onChange={({ target }) => setNotes(target.value)}
      />
    </NameDialog>
  )
}

function LabelsMenu({ item, update, choices }: Props): ReactNode {
  const [editing, setEditing] = useState(false)
  const move = (label: string, past: string, state: Labels['state']): Choice => [
    label,
    () =>
      update({ state }).then(() =>
        done(`${past} ${item.name}`, () => update({ state: item.state })),
      ),
  ]
  const restore = move('Restore', 'Restored', 'active')
  const all: Choice[] = [
    ['Rename, tag or annotate', () => setEditing(true)],
    ...choices,
    item.state === 'active' ? move('Archive', 'Archived', 'archived') : restore,
    move('Delete', 'Deleted', 'deleted'),
  ]
  return (
    <>
      <MoreMenu name={item.name} choices={item.state === 'deleted' ? [restore] : all} />
      {editing && <LabelsDialog item={item} update={update} onClose={() => setEditing(false)} />}
    </>
  )
}

export function ProjectMenu({ project }: { readonly project: Project }): ReactNode {
  const projectId = project.id
  const [exporting, setExporting] = useState(false)
  const duplicate = async (): Promise<void> => {
    const { id, name } = await api.projects.duplicate({ projectId })
    done(`Made ${name}`, () =>
      api.projects.update({ projectId: id, changes: { state: 'deleted' } }),
    )
  }
  const choices: Choice[] = [
    ['Duplicate', duplicate],
    ['Export as one file', () => setExporting(true)],
  ]
  return (
    <>
      <LabelsMenu
        item={project}
        choices={choices}
        update={(changes) => api.projects.update({ projectId, changes })}
      />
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
  const duplicate = (projectId?: string) => async () => {
    const { id, name } = await api.experiments.duplicate({ experiment, projectId })
    done(`Made ${name}`, () =>
      api.experiments.update({ experiment: id, changes: { state: 'deleted' } }),
    )
  }
  const choices: Choice[] = [
    ['Change and run again', () => navigate(`/projects/${summary.projectId}/new/${experiment}`)],
    ['Duplicate', duplicate()],
    ...others.map(({ id, name }): Choice => [`Duplicate into ${name}`, duplicate(id)]),
  ]
  return (
    <LabelsMenu
      item={summary}
      choices={choices}
      update={(changes) => api.experiments.update({ experiment, changes })}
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

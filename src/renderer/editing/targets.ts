// Projects, experiments, views and figures, as things to edit.

import type { Definition, Saved } from '../../shared/api/saved'
import type { Labels } from '../../shared/records/labels'
import { api } from '../api'
import { findScreen, recordChange } from '../undo'
import { type Editable, writeEdit } from './write-change'

export function editProject(projectId: string): Editable<Labels> {
  return {
    async read() {
      const projects = await api.projects.list({ withDeleted: true })
      const project = projects.find(({ id }) => id === projectId)
      if (!project) throw new Error('The project was removed for good when the trash was emptied.')
      return project
    },
    write: (changes, expected) => api.projects.update({ projectId, changes, expected }),
  }
}

export function editExperiment(experiment: string): Editable<Labels> {
  return {
    read: () => api.experiments.summary({ experiment }),
    write: (changes, expected) => api.experiments.update({ experiment, changes, expected }),
  }
}

export function editSaved(id: string): Editable<Pick<Saved, 'name' | 'definition' | 'deleted'>> {
  return {
    read: () => api.saved.get({ id }),
    write: (changes, expected) => api.saved.update({ id, changes, expected }),
  }
}

/** Copies a project or an experiment. Undo moves the copy to the trash, unless it was changed since. */
export async function copyLabelled(
  kind: string,
  copy: () => Promise<Labels & { readonly id: string }>,
  edit: (id: string) => Editable<Labels>,
): Promise<void> {
  const screen = findScreen()
  const { id, name, notes, tags, state } = await copy()
  recordChange({
    what: `made the ${kind} ${name}`,
    undo: () => edit(id).write({ state: 'deleted' }, { name, notes, tags, state }),
    redo: () => writeEdit(edit(id), { before: { state: 'deleted' }, after: { state } }),
    announce: true,
    screen,
  })
}

/** Saves a definition as a copy of a view or a figure. Undo moves the copy to the trash, unless it was changed since. */
export async function copySaved({ projectId, name }: Saved, definition: Definition): Promise<void> {
  const screen = findScreen()
  const copy = await api.saved.create({ projectId, name, definition })
  const { write } = editSaved(copy.id)
  recordChange({
    what: `made the ${definition.kind} ${copy.name}`,
    undo: () => write({ deleted: true }, { name: copy.name, definition: copy.definition }),
    redo: () => write({ deleted: false }, {}),
    announce: true,
    screen,
  })
}

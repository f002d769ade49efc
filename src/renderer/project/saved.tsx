import { Alert } from '@mantine/core'
import { useQuery } from '@tanstack/react-query'
import { type ReactNode, useState } from 'react'
import type { Saved } from '../../shared/api/saved'
import { api } from '../api'
import { done } from '../changes'
import { Loaded } from '../components/Loaded'
import { type Choice, MoreMenu } from '../components/MoreMenu'
import { useVisit } from '../useVisit'
import { NameDialog } from './NameDialog'

export function WithSaved({
  id,
  children,
}: {
  readonly id: string
  readonly children: (saved: Saved) => ReactNode
}): ReactNode {
  const saved = useQuery({
    queryKey: ['saved', id],
    queryFn: () => api.saved.get({ id }),
    gcTime: 0,
  })
  useVisit(saved.data?.projectId)
  return (
    <>
      {saved.data?.deleted && <Alert mb="md">This is in the trash. Its menu restores it.</Alert>}
      <Loaded query={saved}>{children}</Loaded>
    </>
  )
}

export function SavedMenu({ saved }: { readonly saved: Saved }): ReactNode {
  const { id, name, projectId, definition, deleted } = saved
  const [renaming, setRenaming] = useState(false)
  const change = (past: string, changes: { name?: string; deleted?: boolean }): Promise<void> =>
    api.saved
      .update({ id, changes })
      .then(() =>
        done(`${past} ${name}`, () => api.saved.update({ id, changes: { name, deleted } })),
      )
  const duplicate = async (): Promise<void> => {
    const copy = await api.saved.create({ projectId, name, definition })
    done(`Made ${copy.name}`, () => api.saved.update({ id: copy.id, changes: { deleted: true } }))
  }
  const choices: Choice[] = [
    ['Rename', () => setRenaming(true)],
    ['Duplicate', duplicate],
    ['Delete', () => change('Deleted', { deleted: true })],
  ]
  return (
    <>
      <MoreMenu
        name={name}
        choices={deleted ? [['Restore', () => change('Restored', { deleted: false })]] : choices}
      />
      {renaming && (
        <NameDialog
          title="Rename"
          name={name}
          onSave={(typed) => change('Renamed', { name: typed })}
          onClose={() => setRenaming(false)}
        />
      )}
    </>
  )
}

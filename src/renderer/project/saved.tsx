import { Alert } from '@mantine/core'
import { useQuery } from '@tanstack/react-query'
import type { ReactNode } from 'react'
import type { Saved } from '../../shared/api/saved'
import { api } from '../api'
import { Loaded } from '../components/Loaded'
import { type Choice, MoreMenu } from '../components/MoreMenu'
import { copySaved, editSaved } from '../editing/targets'
import { writeUndoably } from '../editing/write-change'
import { openDialog } from '../frame/dialogs'
import { WATCHED } from '../queries'
import { useVisit } from '../useVisit'
import { LabelsDialog } from './LabelsDialog'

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
    ...WATCHED,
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
  const { id, name, definition, deleted } = saved
  const { kind } = definition
  const target = editSaved(id)
  const toggleDeleted = (): Promise<void> =>
    writeUndoably(
      target,
      { before: { deleted }, after: { deleted: !deleted } },
      () => `${deleted ? 'restored' : 'deleted'} the ${kind} ${name}`,
    )
  const rename = (): void =>
    openDialog((close) => (
      <LabelsDialog kind={kind} fields={{ name }} target={target} onClose={close} />
    ))
  const choices: Choice[] = [
    ['Rename', rename],
    ['Duplicate', () => copySaved(saved, definition)],
    ['Delete', toggleDeleted],
  ]
  return <MoreMenu name={name} choices={deleted ? [['Restore', toggleDeleted]] : choices} />
}

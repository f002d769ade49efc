import { TagsInput, Textarea } from '@mantine/core'
import { type ReactNode, useState } from 'react'
import { mergeEdits, type Side } from '../../shared/api/merge'
import { ConflictAlert } from '../editing/ConflictAlert'
import { nameField } from '../editing/field-names'
import { ConflictError, type Edit, type Editable, writeUndoably } from '../editing/write-change'
import { NameForm } from './NameDialog'

/** A view or a figure has only a name. */
interface Fields {
  readonly name: string
  readonly tags?: readonly string[]
  readonly notes?: string
}

interface Props {
  /** Such as `experiment`. */
  readonly kind: string
  /** As they are when the dialog opens. */
  readonly fields: Fields
  readonly target: Editable<Fields>
  readonly onClose: () => void
}

function describeEdit(
  kind: string,
  name: string,
  { before, after }: Edit<Partial<Fields>>,
): string {
  const keys = Object.keys(after)
  if (keys.join() === 'name') return `renamed the ${kind} ${before.name} to ${after.name}`
  const fields = new Intl.ListFormat('en-GB').format(keys.map((key) => nameField([key])))
  return `changed ${fields} of the ${kind} ${name}`
}

/** Edits a name, with any tags and notes. What was changed elsewhere meanwhile is merged, or else shown. */
export function LabelsDialog({ kind, fields, target, onClose }: Props): ReactNode {
  const [base, setBase] = useState(fields)
  const [mine, setMine] = useState(fields)
  const [theirs, setTheirs] = useState(fields)
  const { conflicts } = mergeEdits({ base, mine, theirs })
  /** Returns whether it was stored. */
  const save = async (before: Fields, typed: Fields): Promise<boolean> => {
    const after = { ...typed, name: typed.name.trim() }
    try {
      await writeUndoably(target, { before, after }, (edit) => describeEdit(kind, after.name, edit))
      return true
    } catch (error) {
      if (!(error instanceof ConflictError)) throw error
      setTheirs(error.theirs as Fields)
      return false
    }
  }
  const resolve = async (side: Side): Promise<void> => {
    const chosen = mergeEdits({ base, mine, theirs }, side).value
    setBase(theirs)
    setMine(chosen)
    if (await save(theirs, chosen)) onClose()
  }
  const joinNotes = (): void => {
    const notes = [theirs.notes, mine.notes].filter(Boolean).join('\n\n')
    setBase({ ...base, notes: theirs.notes })
    setMine({ ...mine, notes })
  }
  const hasTwoNotes = conflicts.some(({ path }) => path[0] === 'notes')
  return (
    <NameForm
      title={mine.tags ? 'Name, tags and notes' : 'Rename'}
      name={mine.name}
      isBlocked={conflicts.length > 0}
      hasNewText={mine.notes !== fields.notes}
      onChange={(name) => setMine({ ...mine, name })}
      onSave={() => save(base, mine)}
      onClose={onClose}
    >
      {mine.tags && (
        <>
          <TagsInput
            label="Tags"
            placeholder="Type one, and press Enter"
            value={[...mine.tags]}
            onChange={(tags) => setMine({ ...mine, tags })}
          />
          <Textarea
            label="Notes"
            autosize
            minRows={4}
            maxRows={14}
            value={mine.notes}
            onChange={(event) => setMine({ ...mine, notes: event.target.value })}
          />
        </>
      )}
      <ConflictAlert
        kind={kind}
        conflicts={conflicts}
        onChoose={resolve}
        both={hasTwoNotes ? ['Join the notes', joinNotes] : undefined}
      />
    </NameForm>
  )
}

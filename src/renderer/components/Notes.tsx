import { List, Spoiler } from '@mantine/core'
import type { ReactNode } from 'react'
import { Panel } from './Panel'

const LISTED = 200

/** What runs say of themselves: assumptions, fallbacks and the like. */
export function Notes({ notes }: { readonly notes: readonly string[] }): ReactNode {
  if (notes.length === 0) return null
  return (
    <Panel title="Notes">
      <Spoiler maxHeight={320} showLabel="Show all notes" hideLabel="Show fewer notes">
        <List size="sm" spacing={6} className="wraps">
          {notes.slice(0, LISTED).map((note) => (
            <List.Item key={note}>{note}</List.Item>
          ))}
          {notes.length > LISTED && (
            <List.Item>{`${notes.length - LISTED} more. "bankwise show" prints them all.`}</List.Item>
          )}
        </List>
      </Spoiler>
    </Panel>
  )
}

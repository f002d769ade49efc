import { useState } from 'react'

interface Chosen {
  readonly ids: ReadonlySet<string>
  readonly set: (ids: readonly string[], on: boolean) => void
}

/** The rows that are ticked. They stay so while a list is searched. */
export function useChosen(): Chosen {
  const [ids, setIds] = useState<ReadonlySet<string>>(new Set())
  const set = (some: readonly string[], on: boolean): void => {
    const next = new Set(ids)
    for (const id of some) next[on ? 'add' : 'delete'](id)
    setIds(next)
  }
  return { ids, set }
}

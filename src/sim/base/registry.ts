import { distance } from 'fastest-levenshtein'
import { InputError } from './errors'

export interface Entry {
  readonly name: string
  readonly description: string
}

/** The tail of a message about an unknown name: the nearest known one, and all of a short list. */
export function suggest(name: string, known: readonly string[]): string {
  const typed = name.toLowerCase().slice(0, 100)
  const [nearest] = known
    .map((candidate) => ({ candidate, edits: editsBetween(typed, candidate.toLowerCase()) }))
    .filter(({ edits }) => edits <= Math.max(2, typed.length / 3))
    .sort((a, b) => a.edits - b.edits)
  const guess = nearest ? ` Did you mean "${nearest.candidate}"?` : ''
  const choices = known.length > 0 && known.length <= 24 ? ` Choices: ${known.join(', ')}.` : ''
  return guess + choices
}

function editsBetween(typed: string, candidate: string): number {
  const edits = distance(typed, candidate)
  return typed.length > 2 && candidate.startsWith(typed) ? Math.min(edits, 2) : edits
}

/** Named things of one kind. Names match in any letter case. */
export class Registry<T extends Entry> {
  private readonly all: T[]

  constructor(
    readonly kind: string,
    entries: readonly T[],
  ) {
    this.all = [...entries]
  }

  get entries(): readonly T[] {
    return this.all
  }

  add(entry: T): void {
    if (this.find(entry.name))
      throw new InputError(`There is a ${this.kind} named "${entry.name}" already.`)
    this.all.push(entry)
  }

  get names(): string[] {
    return this.entries.map((entry) => entry.name)
  }

  find(name: string): T | undefined {
    const wanted = name.trim().toLowerCase()
    return this.entries.find((entry) => entry.name.toLowerCase() === wanted)
  }

  get(name: string): T {
    const entry = this.find(name)
    if (!entry)
      throw new InputError(
        `Unknown ${this.kind} "${name.slice(0, 200)}".${suggest(name, this.names)}`,
      )
    return entry
  }
}

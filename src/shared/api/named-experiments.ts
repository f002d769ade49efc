// Schema 7 and project file 2 refer to an experiment as "name (id)", and a program may still do so.

import { type Definition, rewriteReferences, type View } from './saved'
import { referToExperiment } from '../compare/references'

export interface KnownExperiment {
  readonly id: string
  readonly name: string
  /** Its id where the definition was written, if that is known. */
  readonly formerId: string | undefined
}

/**
 * A renamed experiment kept its id, and a copied one its name. The name comes first, as the id in a copy may
 * by chance be that of another of its experiments.
 */
function findMeant(
  known: readonly KnownExperiment[],
  name: string,
  id: string,
): KnownExperiment | undefined {
  const namesakes = known.filter((each) => each.name === name)
  if (namesakes.length === 1) return namesakes[0]
  return (namesakes.length > 0 ? namesakes : known).find(({ formerId }) => formerId === id)
}

function upgradeValue(text: string, known: readonly KnownExperiment[]): string {
  const [, name, id] = /^(.*) \((\d+)\)$/s.exec(text) ?? []
  const meant = id === undefined ? undefined : findMeant(known, name!, id)
  return meant ? referToExperiment(meant.id) : text
}

/** The label of a case or a category, in which an experiment is one of several values. */
function upgradeLabel(text: string, known: readonly KnownExperiment[]): string {
  const names = known.map(({ name }) => name).sort((a, b) => b.length - a.length)
  const anyName = names.map((name) => name.replace(/[^\w\s]/g, (mark) => `\\${mark}`)).join('|')
  const mention = new RegExp(`(?<=^|[,:] )(?:${anyName}) \\(\\d+\\)(?=$|[,:] )`, 'g')
  return known.length > 1 ? text.replace(mention, (value) => upgradeValue(value, known)) : text
}

/** The definition with each "name (id)" replaced by a reference that no rename or copy breaks. */
export function upgradeExperimentNames<Given extends Definition>(
  definition: Given,
  findExperiments: (runs: View['runs']) => readonly KnownExperiment[],
): Given {
  return rewriteReferences(definition, ({ runs }) => {
    const known = findExperiments(runs)
    return {
      experiment: (text) => upgradeValue(text, known),
      label: (text) => upgradeLabel(text, known),
    }
  })
}

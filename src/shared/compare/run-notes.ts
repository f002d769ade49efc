import { groupBy } from '../../sim/base/group-by'
import { MODEL_VERSION } from '../../sim/run/model-version'
import type { Run } from '../records/records'
import { listNames } from '../text/words'
import { describeCase } from './comparison'

const WARNING = 'Warning: '
const MOST_CASES = 3

/** Each note once, after the schemes and the cases that it is about, unless that is all of them. */
function gatherNotes(runs: readonly Run[], read: (note: string) => string | undefined): string[] {
  const finished = runs.filter(({ metrics }) => metrics)
  const casesByScheme = new Map(
    [...groupBy(finished, ({ scheme }) => scheme)].map(([scheme, own]) => [
      scheme,
      new Set(own.map(describeCase)),
    ]),
  )
  const noted = finished.flatMap((run) => run.notes.map((note) => ({ run, text: read(note) })))
  return [...groupBy(noted, ({ text }) => text)].flatMap(([text, members]) => {
    if (text === undefined) return []
    const schemes = [...new Set(members.map(({ run }) => run.scheme))]
    const cases = [...new Set(members.map(({ run }) => describeCase(run)))]
    const isEverywhere = schemes.every((scheme) => casesByScheme.get(scheme)!.size <= cases.length)
    const named = cases.slice(0, MOST_CASES).join('; ')
    const more = cases.length > MOST_CASES ? `; ${cases.length - MOST_CASES} more` : ''
    const about = [
      schemes.length < casesByScheme.size && schemes.join(', '),
      !isEverywhere && `(${named}${more})`,
    ].filter(Boolean)
    return about.length > 0 ? `${about.join(' ')}: ${text}` : text
  })
}

function warnOfAge(runs: readonly Run[]): string[] {
  const versions = new Set(runs.map(({ provenance }) => provenance.modelVersion ?? MODEL_VERSION))
  const earlier = [...versions].filter((version) => version < MODEL_VERSION).map(String)
  if (earlier.length === 0) return []
  return [
    `Version ${listNames(earlier)} of the model gave ${versions.size > earlier.length ? 'some of ' : ''}these results, and version ${MODEL_VERSION} may give others, in a timeline or a waterfall too. Run them again before you publish them.`,
  ]
}

/** What the runs warn of themselves, and that they are of an earlier model. */
export function listRunWarnings(runs: readonly Run[]): string[] {
  const readWarning = (note: string): string | undefined =>
    note.startsWith(WARNING) ? note.slice(WARNING.length) : undefined
  return [...gatherNotes(runs, readWarning), ...warnOfAge(runs)]
}

/** The notes that are no warnings. */
export function listNotes(runs: readonly Run[]): string[] {
  return gatherNotes(runs, (note) => (note.startsWith(WARNING) ? undefined : note))
}

import type { Run } from '../../shared/records/records'
import { CITATIONS, type Reference, REFERENCES } from '../../sim/methods/citations'
import { SCHEMES } from '../../sim/experiment/schemes'
import { LAYOUTS, MAPPINGS, PLANNERS } from '../../sim/methods'
import { escapeLatex } from './latex'

function formatEntry(type: string, key: string, fields: object): string {
  const lines = Object.entries(fields).map(([name, value]) => `  ${name} = {${value}},\n`)
  return `@${type}{${key},\n${lines.join('')}}\n`
}

function formatReference(key: string, reference: Reference): string {
  const { author, title, journal, booktitle, pages, year } = reference
  return formatEntry(
    journal ? 'article' : booktitle ? 'inproceedings' : 'misc',
    `${key.toLowerCase()}${year}`,
    {
      ...reference,
      author: author.replace('á', "{\\'a}"),
      // The second braces keep its capitals.
      title: `{${title}}`,
      ...(pages && { pages: pages.replace('-', '--') }),
    },
  )
}

/** The papers behind the schemes of these runs, and behind their parts. */
export function toBibtex(runs: readonly Run[]): string {
  const cited = new Map<string, string>()
  for (const { scheme, settings, search } of runs) {
    const { planner, layout, mapping } = { ...settings.scheme, ...search }
    for (const entry of [
      SCHEMES.find(scheme),
      PLANNERS.find(planner.name),
      LAYOUTS.find(layout.name),
      MAPPINGS.find(mapping.name),
    ])
      if (entry?.citation) cited.set(entry.citation, entry.name)
  }
  const keys = Object.keys(REFERENCES) as (keyof typeof REFERENCES)[]
  const entries = [...cited].map(([citation, name]) => {
    const key = keys.find((each) => CITATIONS[each] === citation)
    // A plugin's citation is free text.
    return key
      ? formatReference(key, REFERENCES[key])
      : formatEntry('misc', name, { key: name, note: escapeLatex(citation.replace(/[{}]/g, '')) })
  })
  return entries.join('\n') || '% None of these methods comes from a paper.\n'
}

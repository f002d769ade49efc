import { groupBy } from '../base/group-by'
import type { StudyBars, StudyRun } from './study'

/** The runs of one workload. */
export interface Case {
  readonly name: string
  readonly cores: number
  under(scheme: string): StudyRun
}

export function groupCases(runs: readonly StudyRun[] = []): Case[] {
  return [...groupBy(runs, ({ workload }) => workload)].map(([name, members]) => ({
    name,
    cores: members[0]!.cores,
    under: (wanted) => members.find(({ scheme }) => scheme === wanted)!,
  }))
}

export function buildStudyBars(
  cases: readonly Case[],
  schemes: readonly string[],
  value: (each: Case, scheme: string) => number | null,
): Pick<StudyBars, 'categories' | 'series'> {
  return {
    categories: cases.map(({ name }) => name),
    series: schemes.map((name) => ({ name, values: cases.map((each) => value(each, name)) })),
  }
}

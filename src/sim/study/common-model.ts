import { groupCases } from './cases'
import { cell, type Section, type StudyRun } from './study'

/** A table of a study's runs through the common counter, engine and timeline. */
export function reportCommonModel(
  title: string,
  schemes: readonly string[],
  runs?: readonly StudyRun[],
): Section {
  const rows = groupCases(runs).flatMap((each) =>
    schemes.map((scheme) => {
      const { dramBytes, latencyUs, energyPj, fallbackShare } = each.under(scheme).metrics
      return [
        `${each.name}, ${scheme}`,
        cell(dramBytes! / 1e6, 2),
        cell(latencyUs! / 1e3, 2),
        cell(energyPj! / 1e9, 2),
        cell(100 * fallbackShare!, 1),
      ]
    }),
  )
  const header = [
    'Network and scheme',
    'DRAM traffic (MB)',
    'Latency (ms)',
    'Energy (mJ)',
    'MACs by the fallback (%)',
  ]
  return { tables: [{ name: 'engine', title, header, rows }] }
}

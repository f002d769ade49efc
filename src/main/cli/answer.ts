import { type Answer, findAnswer } from '../../shared/compare/answer'
import { arrange } from '../../shared/compare/arrange'
import { findHiddenSettings } from '../../shared/compare/fairness'
import { listFinished } from '../../shared/compare/row'
import { toRow } from '../../shared/compare/run-to-row'
import { type ExperimentResults, withExperiment } from '../../shared/records/records'

/** What the commands say of an experiment before its numbers. */
export interface Summary {
  readonly findings: Answer['findings']
  readonly warnings: readonly string[]
}

export function summarise(results: ExperimentResults): Summary {
  const runs = withExperiment(results)
  const rows = runs.map(toRow)
  const finished = listFinished(rows)
  if (finished.length === 0) return { findings: [], warnings: [] }
  const arrangement = arrange(finished, 'scheme')
  const { findings, warnings, switches } = findAnswer(arrangement, rows)
  // The tables and figures of an experiment name every value of its sweep.
  const shown = ['scheme', 'workload', ...Object.keys(runs[0]!.point)]
  const hidden = findHiddenSettings(finished, shown).map(({ warning }) => warning)
  const offer = switches?.untuned.length ? ' Add --tuned to give each its best setting.' : ''
  return {
    findings,
    warnings: [...new Set([...(switches ? [switches.text + offer] : []), ...warnings, ...hidden])],
  }
}

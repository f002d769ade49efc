import { InputError } from '../base/errors'
import { compareBy, pickObjectiveMetric } from './objective'
import type { RunSettings } from '../experiment/expand'
import { METRICS } from '../run/metrics'
import type { Hooks, RunResult } from '../run/result'
import { describeSwitches, readSwitches, type Switches, withSwitches } from '../experiment/switches'
import type { TuningReport } from '../run/result'

/** Runs the network under settings that have nothing left to tune. */
type Runner = (settings: RunSettings, hooks?: Hooks) => RunResult

interface Candidate {
  readonly switches: Switches
  readonly settings: RunSettings
}

/**
 * Every setting of the switches that the scheme leaves free. The scheme's own comes first, so it
 * wins a tie.
 */
function listCandidates(settings: RunSettings): Candidate[] {
  const { scheme } = settings
  let all = [readSwitches(scheme)]
  for (const name of scheme.tuned!.switches)
    all = [...all, ...all.map((switches) => ({ ...switches, [name]: !switches[name] }))]
  return all.map((switches) => ({
    switches,
    settings: { ...settings, scheme: withSwitches(scheme, switches) },
  }))
}

/**
 * The outcome of `work` for each candidate, or its input error. If all fail, the first error is
 * thrown.
 */
function tryEach<T>(
  candidates: readonly Candidate[],
  work: (candidate: Candidate, index: number) => T,
): (T | InputError)[] {
  const outcomes = candidates.map((candidate, index) => {
    try {
      return work(candidate, index)
    } catch (error) {
      if (error instanceof InputError) return error
      throw error
    }
  })
  if (outcomes.every((outcome) => outcome instanceof InputError)) throw outcomes[0]!
  return outcomes
}

function findBest(outcomes: readonly (RunResult | InputError)[], { scheme }: RunSettings): number {
  const metric = pickObjectiveMetric(scheme.tuned!.objective ?? 'edp', true)
  const results = outcomes.filter((each): each is RunResult => !(each instanceof InputError))
  const [best] = results.toSorted((a, b) => compareBy(metric, a.metrics, b.metrics))
  return outcomes.indexOf(best!)
}

function describeTuning({ metric, chosen, tried }: TuningReport, { scheme }: RunSettings): string {
  const ran = tried.filter(({ value }) => value !== null).length
  const refused = ran < tried.length ? ` (${tried.length - ran} more cannot run)` : ''
  const goal = METRICS.get(metric).label.toLowerCase()
  return `Tuned for the lowest ${goal}, among ${ran} settings${refused}: ${describeSwitches(scheme, chosen)}.`
}

/**
 * Runs every setting of the free switches, and keeps the best. Listeners in the hooks see only the
 * winner's run.
 */
export function runTuned(
  settings: RunSettings,
  run: Runner,
  { onProgress, ...watching }: Hooks = {},
): RunResult {
  const candidates = listCandidates(settings)
  const outcomes = tryEach(candidates, (candidate, index) =>
    run(candidate.settings, {
      onProgress: (fraction) => onProgress?.((index + fraction) / candidates.length),
    }),
  )
  const best = findBest(outcomes, settings)
  if (watching.taps ?? watching.recorder) run(candidates[best]!.settings, watching)

  const { objective = 'edp' } = settings.scheme.tuned!
  const metric = pickObjectiveMetric(objective, true)
  const tried = outcomes.map((outcome, index) => ({
    switches: candidates[index]!.switches,
    ...(outcome instanceof InputError
      ? { value: null, refusal: outcome.message }
      : { value: outcome.metrics[metric] }),
  }))
  const tuning = { objective, metric, chosen: candidates[best]!.switches, tried }
  const result = outcomes[best] as RunResult
  return { ...result, tuning, notes: [describeTuning(tuning, settings), ...result.notes] }
}

/**
 * The ranks that the best setting needs. More ranks cost energy, so where the settings need
 * different numbers, each is run on its own number to find which one that is.
 */
export function countTunedRanks(
  settings: RunSettings,
  countRanks: (settings: RunSettings) => number,
  run: Runner,
): number {
  const candidates = listCandidates(settings)
  // Residency is slow to plan and never needs more DRAM, so the settings without it are sized
  // first.
  const roomiest = candidates.filter(({ switches }) => !switches.residency)
  const countAll = (some: readonly Candidate[]): (number | InputError)[] =>
    tryEach(some, (candidate) => countRanks(candidate.settings))
  const isOneRank = (need: number | InputError): boolean => need === 1 || need instanceof InputError
  if (roomiest.length > 0 && countAll(roomiest).every(isOneRank)) return 1

  const needs = countAll(candidates)
  const distinct = [...new Set(needs.filter((need) => typeof need === 'number'))]
  if (distinct.length === 1) return distinct[0]!
  const outcomes = tryEach(candidates, (candidate) => run(candidate.settings))
  return needs[findBest(outcomes, settings)] as number
}

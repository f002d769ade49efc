import { InputError } from '../../base/errors'
import type { MetricName, Metrics } from '../../run/metrics'
import type { SchemeSettings } from '../../experiment/schemes'
import { compareBy } from '../objective'
import type { SearchReport } from '../../run/result'

export interface Finalist<Result> {
  readonly name: string
  readonly scheme: SchemeSettings
  /** Whether it is a bundled scheme, as opposed to one that the search found. */
  readonly isRival: boolean
  readonly result: Result
}

/** The finalists of a search, ranked by their simulated results. A tie goes to the earlier one. */
export class Finalists<Result extends { readonly metrics: Metrics }> {
  private readonly ranked: Finalist<Result>[] = []
  private readonly refused: { name: string; error: InputError }[] = []

  constructor(private readonly metric: MetricName) {}

  get isEmpty(): boolean {
    return this.ranked.length === 0
  }

  /** The best finalist so far. If none could run, it throws the first one's error. */
  get leader(): Finalist<Result> {
    if (this.isEmpty) throw this.refused[0]!.error
    return this.ranked[0]!
  }

  add(finalist: Finalist<Result>): void {
    this.ranked.push(finalist)
    this.ranked.sort((a, b) => compareBy(this.metric, a.result.metrics, b.result.metrics))
  }

  refuse(name: string, error: unknown): void {
    if (!(error instanceof InputError)) throw error
    this.refused.push({ name, error })
  }

  report(): Pick<SearchReport, 'metric' | 'finalists' | 'runnerUp'> {
    const { metric, ranked } = this
    const valueOf = ({ result }: Finalist<Result>): number => result.metrics[metric]!
    const rival = ranked.find(({ isRival }) => isRival)
    return {
      metric,
      finalists: [
        ...ranked.map((finalist) => ({ name: finalist.name, value: valueOf(finalist) })),
        ...this.refused.map(({ name, error }) => ({ name, value: null, refusal: error.message })),
      ],
      runnerUp: rival ? { name: rival.name, value: valueOf(rival), scheme: rival.scheme } : null,
    }
  }
}

function percent(share: number): string {
  return `${(100 * Math.abs(share)).toFixed(1)}%`
}

/** What a run says of its search. */
export function searchNotes({
  objective,
  finalists,
  runnerUp,
  bound,
  unseen,
}: SearchReport): string[] {
  const { name, value } = finalists[0]!
  // Only a network has a bound, and switches to tune.
  const untuned = bound === undefined ? '' : ', which is not tuned'
  const lead =
    runnerUp && runnerUp.name !== name
      ? `, ${percent(1 - value! / runnerUp.value)} under ${runnerUp.name}${untuned}`
      : ''
  const gap = bound ? ` It is ${percent(value! / bound - 1)} over the lower bound.` : ''
  return [
    `Of ${finalists.length} finalists, the lowest in ${objective} is "${name}"${lead}.${gap}`,
    ...(unseen
      ? [
          `The search saw the first two thirds. On the rest, its mapping is ${percent(unseen.gain)} ${unseen.gain < 0 ? 'worse' : 'better'} than ${unseen.over}, the best fixed one there.`,
        ]
      : []),
  ]
}

import { type BitOrder, estimate, type Estimator, computeToggleGain } from './estimator'

export interface PolicyOptions {
  readonly estimator: Estimator
  readonly threshold: number
  /** The windows in a row that a verdict must hold. */
  readonly consistency: number
}

export type Verdict = 'adopt' | 'rollback' | undefined

/** Decides at the end of each window whether to adopt a mapping, or to give it up. */
export class Policy {
  /** The order in use, or else the standing candidate. */
  order: BitOrder | undefined
  /** What that gained in the last window. */
  gain = 0
  private inUse = false
  private streak = 0

  constructor(
    private readonly options: PolicyOptions,
    private readonly bankBits: number,
  ) {}

  /** Nothing is adopted while rows of the last mapping have yet to return. */
  judge(counts: readonly number[], rowsAway: boolean): Verdict {
    const { estimator, threshold, consistency } = this.options
    this.gain = this.order ? computeToggleGain(this.order, counts, this.bankBits) : 0
    if (this.inUse) {
      this.streak = this.gain <= 0 ? this.streak + 1 : 0
    } else if (this.order && this.gain > threshold) {
      this.streak++
    } else {
      const fresh = estimate(counts, this.bankBits, estimator)
      this.gain = computeToggleGain(fresh, counts, this.bankBits)
      this.order = this.gain > threshold ? fresh : undefined
      this.streak = this.order ? 1 : 0
    }
    if (this.streak < consistency || (!this.inUse && rowsAway)) return undefined
    this.streak = 0
    this.inUse = !this.inUse
    if (!this.inUse) this.order = undefined
    return this.inUse ? 'adopt' : 'rollback'
  }
}

import { type BitOrder, estimateBitOrder, type Estimator, computeToggleGain } from './estimator'

export interface PolicyOptions {
  readonly estimator: Estimator
  /** The gain that a mapping must exceed to be adopted. */
  readonly threshold: number
  /**
   * For how many consecutive windows a mapping must gain to be adopted, or fail to gain to be
   * rolled back.
   */
  readonly consistency: number
}

export type Verdict = 'adopt' | 'rollback' | undefined

/** Decides at the end of each window of requests whether to adopt a mapping or roll it back. */
export class Policy {
  /** The bit order in use or, if there is none, the current candidate. */
  order: BitOrder | undefined
  /** The gain of `order` in the last window. */
  gain = 0
  private inUse = false
  private streak = 0

  constructor(
    private readonly options: PolicyOptions,
    private readonly bankBits: number,
  ) {}

  /**
   * Takes one window's toggle counts. Nothing is adopted while `rowsAway`, that is, while rows that
   * the last mapping moved have yet to return.
   */
  decide(counts: readonly number[], rowsAway: boolean): Verdict {
    const { estimator, threshold, consistency } = this.options
    this.gain = this.order ? computeToggleGain(this.order, counts, this.bankBits) : 0
    if (this.inUse) {
      this.streak = this.gain <= 0 ? this.streak + 1 : 0
    } else if (this.order && this.gain > threshold) {
      this.streak++
    } else {
      const fresh = estimateBitOrder(counts, this.bankBits, estimator)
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

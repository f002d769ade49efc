/** Counts row changes in the order of arrival, as a controller that never reorders would meet them. */
export class RowOrder {
  requests = 0
  /** Requests that find another row open in their bank. */
  conflicts = 0
  /** Requests that find no row open in their bank. */
  firstOpenings = 0
  /** Requests that directly follow one to another row of their bank. */
  pairConflicts = 0
  private readonly openRows: Int32Array
  private lastBank = -1

  constructor(banks: number) {
    this.openRows = new Int32Array(banks).fill(-1)
  }

  /** Records `count` requests to one row. */
  see(bank: number, row: number, count: number): void {
    const open = this.openRows[bank]!
    this.requests += count
    if (open !== row) {
      this.openRows[bank] = row
      if (open < 0) this.firstOpenings++
      else this.conflicts++
      if (bank === this.lastBank) this.pairConflicts++
    }
    this.lastBank = bank
  }

  /** The share of requests that find their row open. */
  get openRowRate(): number {
    return 1 - (this.conflicts + this.firstOpenings) / this.requests
  }

  /**
   * The hit rate between consecutive requests. A change of bank counts as a hit, even if that bank
   * must open a row.
   */
  get pairRate(): number {
    return 1 - this.pairConflicts / this.requests
  }
}

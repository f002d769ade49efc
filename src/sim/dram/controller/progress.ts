/** Counts the requests that a channel has finished, and notes when it reaches each mark. */
export class Progress {
  readonly reachedMarks: number[] = []
  /** The cycle in which the latest request finished. */
  lastFinishedAt = 0
  private finished = 0
  private readonly waitingMarks: number[] = []

  /** Asks for the cycle by which this many requests have finished. */
  mark(requests: number): void {
    this.waitingMarks.push(requests)
    this.reachMarks()
  }

  finishRequest(cycle: number): void {
    this.finished++
    this.lastFinishedAt = cycle
    this.reachMarks()
  }

  private reachMarks(): void {
    while (this.waitingMarks.length > 0 && this.waitingMarks[0]! <= this.finished) {
      this.waitingMarks.shift()
      this.reachedMarks.push(this.lastFinishedAt)
    }
  }
}

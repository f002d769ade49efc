/** Requests of one direction, as runs of consecutive bursts. Addresses count in bursts. */
export interface RequestRuns {
  readonly write: boolean
  readonly count: number
  readonly starts: Float64Array
  /** One past each run's last burst. */
  readonly ends: Float64Array
}

/** Gathers the bursts of one transfer. It is reused, so that no request costs an object. */
export class RunCollector implements RequestRuns {
  write = false
  count = 0
  starts = new Float64Array(256)
  ends = new Float64Array(256)
  private ascending = true

  begin(write: boolean): void {
    this.write = write
    this.count = 0
    this.ascending = true
  }

  add(start: number, end: number): void {
    const last = this.count - 1
    if (last >= 0 && start < this.starts[last]!) {
      this.ascending = false
    } else if (last >= 0 && start <= this.ends[last]!) {
      this.ends[last] = Math.max(this.ends[last]!, end)
      return
    }
    if (this.count === this.starts.length) {
      this.starts = doubled(this.starts)
      this.ends = doubled(this.ends)
    }
    this.starts[this.count] = start
    this.ends[this.count++] = end
  }

  /** Leaves each burst once, in ascending order, and returns how many there are. */
  finish(): number {
    if (!this.ascending) {
      // Sorting starts and ends apart keeps the union of the runs.
      const { count, starts, ends } = this
      starts.subarray(0, count).sort()
      ends.subarray(0, count).sort()
      this.begin(this.write)
      for (let run = 0; run < count; run++) this.add(starts[run]!, ends[run]!)
    }
    let bursts = 0
    for (let run = 0; run < this.count; run++) bursts += this.ends[run]! - this.starts[run]!
    return bursts
  }
}

function doubled(values: Float64Array): Float64Array<ArrayBuffer> {
  const larger = new Float64Array(2 * values.length)
  larger.set(values)
  return larger
}

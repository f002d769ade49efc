const CHUNK_BITS = 11
const CHUNK = 2 ** CHUNK_BITS
/** Two words of two chunks each hold an address, and five chunks the largest. */
const WORD = CHUNK * CHUNK
const CHUNKS = 5

/** For each address bit, how often it differs from that of the request before. */
export class ToggleCounter {
  /** How often each chunk of an address changed by each pattern. Bits are summed only when asked. */
  private readonly patterns = new Float64Array(CHUNKS * CHUNK)
  private readonly inRuns: Float64Array
  private previous = -1

  constructor(private readonly bits: number) {
    this.inRuns = new Float64Array(bits)
  }

  see(burst: number): void {
    const { previous, patterns } = this
    this.previous = burst
    if (previous < 0) return
    const low = (burst ^ previous) & (WORD - 1)
    const high = Math.floor(burst / WORD) ^ Math.floor(previous / WORD)
    patterns[low & (CHUNK - 1)]!++
    patterns[CHUNK + (low >> CHUNK_BITS)]!++
    for (let chunk = 2, rest = high; rest !== 0; chunk++, rest >>>= CHUNK_BITS) {
      patterns[chunk * CHUNK + (rest & (CHUNK - 1))]!++
    }
  }

  /** Consecutive bursts. Bit b toggles at each multiple of 2^b among them. */
  seeRun(start: number, end: number): void {
    this.see(start)
    this.previous = end - 1
    for (let bit = 0, first = start, last = end - 1; first < last; bit++) {
      this.inRuns[bit]! += last - first
      first = Math.floor(first / 2)
      last = Math.floor(last / 2)
    }
  }

  /** The counts, lowest bit first. They start again from 0, and the last address is remembered. */
  take(): number[] {
    const counts = [...this.inRuns]
    const { patterns } = this
    for (let entry = 0; entry < Math.ceil(this.bits / CHUNK_BITS) * CHUNK; entry++) {
      const times = patterns[entry]!
      const lowest = (entry >> CHUNK_BITS) * CHUNK_BITS
      for (let rest = times && entry & (CHUNK - 1); rest !== 0; rest &= rest - 1) {
        counts[lowest + 31 - Math.clz32(rest & -rest)]! += times
      }
    }
    patterns.fill(0)
    this.inRuns.fill(0)
    return counts
  }
}

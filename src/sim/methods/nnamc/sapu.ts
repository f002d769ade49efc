const STREAM_CLASSES = ['sequential', 'window', 'stride', 'random'] as const
export type StreamClass = (typeof STREAM_CLASSES)[number]

/** What NNAMC is told of a buffer (its parameter reference table). */
export interface StreamParameters {
  readonly height: number
  /** The width in pixels, padding included. */
  readonly width: number
  /** A pixel's size, in the unit of the addresses (P). */
  readonly pixel: number
  readonly kernel: number
}

/** NNAMC's stream access prediction unit: classes the reads of one buffer by their differences. */
export class Sapu {
  verdict: StreamClass = 'random'
  /** How many addresses were given each class. */
  readonly votes: Record<StreamClass, number> = { sequential: 0, window: 0, stride: 0, random: 0 }
  /** The last K differences, in a ring. */
  private readonly differences: Float64Array
  private seen = 0
  private previous: number | undefined
  private pixelSteps = 0
  private lineSteps = 0
  private misses = 0

  constructor(private readonly buffer: StreamParameters) {
    this.differences = new Float64Array(buffer.kernel ** 2)
  }

  see(address: number): StreamClass {
    if (this.previous !== undefined) this.take(address - this.previous)
    this.previous = address
    this.votes[this.verdict]++
    return this.verdict
  }

  /**
   * Sees a run of neighbouring pixels, from `start` up to `end`. Once they fill the ring the class
   * is settled, so the rest are only counted.
   */
  seeRun(start: number, end: number): void {
    const { pixel } = this.buffer
    const telling = Math.min(end, start + (this.differences.length + 1) * pixel)
    for (let address = start; address < telling; address += pixel) this.see(address)
    this.votes[this.verdict] += (end - telling) / pixel
    this.previous = end - pixel
  }

  private take(difference: number): void {
    const { height, width, pixel } = this.buffer
    const depth = this.differences.length
    this.differences[this.seen++ % depth] = difference
    this.pixelSteps = difference === pixel ? this.pixelSteps + 1 : 0
    this.lineSteps = difference === width * pixel ? this.lineSteps + 1 : 0
    if (this.seen < depth) return
    // A stride is certain after a whole column (the paper's N), or as soon as it fills the ring.
    const strided = this.lineSteps >= Math.max(1, Math.min(depth, height - 1))
    const found =
      this.pixelSteps >= depth
        ? 'sequential'
        : strided
          ? 'stride'
          : difference < 0 && this.endsWindow()
            ? 'window'
            : undefined
    this.misses = found ? 0 : this.misses + 1
    this.verdict = found ?? (this.misses > depth ? 'random' : this.verdict)
  }

  /** Whether all differences before the last step through a window, line by line. */
  private endsWindow(): boolean {
    const { width, pixel, kernel } = this.buffer
    const depth = this.differences.length
    const nextLine = (width - kernel + 1) * pixel
    for (let index = 0; index < depth - 1; index++) {
      const wanted = index % kernel === kernel - 1 ? nextLine : pixel
      if (this.differences[(this.seen + index) % depth] !== wanted) return false
    }
    return true
  }
}

/** The class with the most votes. A buffer that is never read is random. */
export function pickMajority(votes: Readonly<Record<StreamClass, number>>): StreamClass {
  return STREAM_CLASSES.reduce<StreamClass>(
    (most, name) => (votes[name] > votes[most] ? name : most),
    'random',
  )
}

export function describeClasses(classes: readonly StreamClass[]): string {
  const counts = STREAM_CLASSES.flatMap((name) => {
    const { length } = classes.filter((found) => found === name)
    return length > 0 ? `${length} ${name}` : []
  })
  const idle = new Set(classes.map((name) => name === 'stride')).size < 2
  return `NNAMC classed the buffers as ${counts.join(', ')}.${idle ? ' All lie in one half of the banks.' : ''}`
}

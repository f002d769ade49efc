/** The fewest requests per channel in a stretch. With fewer, even random addresses often miss one. */
const MIN_REQUESTS_PER_CHANNEL = 8

/**
 * Measures how many channels have work at the same time. Requests enter in order, so only those that
 * fit the queues together can overlap. It cuts the requests into stretches of that length, and counts
 * the channels that each stretch reaches.
 */
export class ChannelUse {
  /** For each channel, the last stretch that reached it. */
  private readonly lastStretch: number[]
  private readonly stretchRequests: number
  private requests = 0
  private reachedBefore = 0
  private reachedNow = 0

  constructor(channels: number, queueRequests: number) {
    this.lastStretch = new Array<number>(channels).fill(-1)
    this.stretchRequests = channels * Math.max(queueRequests, MIN_REQUESTS_PER_CHANNEL)
  }

  see(channel: number): void {
    const stretch = Math.floor(this.requests++ / this.stretchRequests)
    if (this.lastStretch[channel] !== stretch) this.reachedNow++
    this.lastStretch[channel] = stretch
    if (this.requests % this.stretchRequests > 0) return
    this.reachedBefore += this.reachedNow
    this.reachedNow = 0
  }

  /** The mean over the whole stretches, or that of the only one. 0 if there was no request. */
  get channelsAtOnce(): number {
    const stretches = Math.floor(this.requests / this.stretchRequests)
    return stretches > 0 ? this.reachedBefore / stretches : this.reachedNow
  }
}

/** With fewer requests for each channel, even random addresses would often miss one. */
const LEAST_FOR_EACH = 8

/**
 * How many channels have work at the same time. Requests enter in order, so only those that the queues
 * hold together can overlap: it counts the channels that each stretch of so many requests reaches.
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
    this.stretchRequests = channels * Math.max(queueRequests, LEAST_FOR_EACH)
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

import { addAbortSignal, PassThrough } from 'node:stream'
import { InputError } from '../../sim/base/errors'
import { grouped } from '../../sim/base/math'
import type { IncomingFile } from './jobs'

/** How long a transfer waits for a page to do its part. */
export const PATIENCE_MS = 120_000

/** A file that a page sends in parts. Each part waits until the one before is read, so few are held. */
export class Upload implements IncomingFile {
  private readonly stream = new PassThrough()
  private readonly silence = setTimeout(() => this.giveUp(), PATIENCE_MS).unref()
  private receivedBytes = 0

  constructor(
    readonly name: string,
    readonly bytes: number,
  ) {
    // An error reaches whoever reads the stream, who may not have begun.
    this.stream.on('error', () => undefined)
    this.stream.on('close', () => clearTimeout(this.silence))
    if (this.isComplete) this.stream.end()
  }

  get isComplete(): boolean {
    return this.receivedBytes === this.bytes
  }

  open(signal: AbortSignal): AsyncIterable<Uint8Array> {
    return addAbortSignal(signal, this.stream)
  }

  /** Returns whether another part is wanted. */
  async add(part: Uint8Array): Promise<boolean> {
    if (!this.stream.writable) return false
    this.silence.refresh()
    this.receivedBytes += part.length
    if (this.receivedBytes > this.bytes) {
      const message = `${this.name} has more than the ${grouped(this.bytes)} bytes that were announced. Nothing was imported.`
      this.stream.destroy(new InputError(message))
    } else if (this.isComplete) {
      this.stream.end(part)
    } else {
      await new Promise<void>((resolve) => {
        const settle = (): void => {
          this.stream.off('close', settle)
          resolve()
        }
        this.stream.once('close', settle).write(part, settle)
      })
    }
    return this.stream.writable
  }

  private giveUp(): void {
    if (this.isComplete) return
    this.stream.destroy(new Error(`The rest of ${this.name} did not arrive. Nothing was imported.`))
  }
}

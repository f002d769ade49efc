import { EventEmitter, once } from 'node:events'
import type { ShellRequest } from '../../shared/api/commands'

/** What the desktop asks of its page. Requests wait until a page listens, as a file may be opened at start-up. */
export class Requests {
  private readonly waiting: ShellRequest[] = []
  private readonly events = new EventEmitter()
  private listeners = 0

  send(request: ShellRequest): void {
    this.waiting.push(request)
    this.events.emit('sent')
  }

  /** A page that was reloaded takes over from the one before. */
  async *listen(signal?: AbortSignal): AsyncGenerator<ShellRequest> {
    const own = ++this.listeners
    this.events.emit('sent')
    while (own === this.listeners) {
      const request = this.waiting.shift()
      if (request) yield request
      else await once(this.events, 'sent', { signal })
    }
  }
}

import { RPCHandler } from '@orpc/server/message-port'
import { RPC_OPTIONS } from '../../shared/api/serializers'
import type { Context } from '../api/context'
import { router } from '../api/router'

const handler = new RPCHandler(router, RPC_OPTIONS)

/** Answers API calls on a message port: Electron's, or a standard one. */
export function servePort(
  port: Parameters<typeof handler.upgrade>[0] & { start(): void },
  context: Context,
): void {
  handler.upgrade(port, { context })
  port.start()
}

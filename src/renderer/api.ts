import { createORPCClient } from '@orpc/client'
import { RPCLink as PortLink } from '@orpc/client/message-port'
import { RPCLink as SocketLink } from '@orpc/client/websocket'
import type { Api } from '../shared/api/contract'
import { PORT_CHANNEL } from '../shared/api/port-channel'
import { RPC_OPTIONS } from '../shared/api/serializers'
import { explainClose, limitMessages, type LostConnection } from './connection'

interface Connection {
  readonly api: Api
  readonly disconnected: Promise<LostConnection>
}

/** Under Electron the preload script passes a port on. */
function overPort(): Connection {
  const { port1, port2 } = new MessageChannel()
  window.postMessage(PORT_CHANNEL, '*', [port2])
  port1.start()
  return {
    api: createORPCClient(new PortLink({ port: port1, ...RPC_OPTIONS })),
    disconnected: new Promise(() => {}),
  }
}

/** In a browser the token stays in the page's address, so that a reload keeps it. */
function overSocket(): Connection {
  const websocket = new WebSocket(`ws://${location.host}/api${location.search}`)
  const disconnected = new Promise<LostConnection>((resolve) =>
    websocket.addEventListener('close', ({ code }) => resolve(explainClose(code))),
  )
  const link = new SocketLink({
    websocket: limitMessages(websocket),
    ...RPC_OPTIONS,
    interceptors: [
      async (call) => {
        try {
          return await call.next()
        } catch (error) {
          if (websocket.readyState <= WebSocket.OPEN) throw error
          throw new Error(`${(await disconnected).title}.`, { cause: error })
        }
      },
    ],
  })
  return { api: createORPCClient(link), disconnected }
}

export const isDesktop = location.protocol !== 'http:'
export const { api, disconnected } = isDesktop ? overPort() : overSocket()

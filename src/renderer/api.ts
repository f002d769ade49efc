import { createORPCClient } from '@orpc/client'
import { RPCLink as PortLink } from '@orpc/client/message-port'
import { RPCLink as SocketLink } from '@orpc/client/websocket'
import type { Api } from '../shared/api/contract'
import { PORT_CHANNEL } from '../shared/api/port-channel'
import { RPC_OPTIONS } from '../shared/api/serializers'

/** Under Electron the preload script passes a port on. */
function overPort(): { api: Api; disconnected: Promise<void> } {
  const { port1, port2 } = new MessageChannel()
  window.postMessage(PORT_CHANNEL, '*', [port2])
  port1.start()
  return {
    api: createORPCClient(new PortLink({ port: port1, ...RPC_OPTIONS })),
    disconnected: new Promise(() => {}),
  }
}

/** In a browser the token stays in the page's address, so that a reload keeps it. */
function overSocket(): { api: Api; disconnected: Promise<void> } {
  const websocket = new WebSocket(`ws://${location.host}/api${location.search}`)
  return {
    api: createORPCClient(new SocketLink({ websocket, ...RPC_OPTIONS })),
    disconnected: new Promise((resolve) => websocket.addEventListener('close', () => resolve())),
  }
}

export const isDesktop = location.protocol !== 'http:'
export const { api, disconnected } = isDesktop ? overPort() : overSocket()

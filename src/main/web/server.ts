import { randomBytes } from 'node:crypto'
import { once } from 'node:events'
import { createServer } from 'node:http'
import type { AddressInfo } from 'node:net'
import { setTimeout as sleep } from 'node:timers/promises'
import { RPCHandler } from '@orpc/server/ws'
import sirv from 'sirv'
import { WebSocketServer } from 'ws'
import { RPC_OPTIONS } from '../../shared/api/serializers'
import { GOING_AWAY, MOST_MESSAGE_BYTES } from '../../shared/api/socket'
import { DOWNLOAD_PATH } from '../../shared/api/transfers'
import { InputError, errorMessage } from '../../sim/base/errors'
import type { Context } from '../api/context'
import { router } from '../api/router'
import { serveDownload } from './download'
import { hasToken, isLocal } from './guard'

const HOST = '127.0.0.1'
/** How long the pages get to learn that the server stops. */
const FAREWELL_MS = 500
/** The page's scripts, styles and fonts hold no data, and need no token. */
const ASSET = /^\/assets\/[\w-][\w.-]*$/
const HEADERS = new Map([
  ['Content-Security-Policy', "frame-ancestors 'none'"],
  ['Referrer-Policy', 'no-referrer'],
  ['X-Content-Type-Options', 'nosniff'],
  ['Cache-Control', 'no-store'],
])

export interface WebShell {
  /** With the token. */
  readonly url: string
  close(): Promise<void>
}

/** Serves the renderer and the API on loopback. Port 0 takes any free one. */
export async function serveWorkbench(
  context: Context,
  rendererDir: string,
  port: number,
): Promise<WebShell> {
  const token = randomBytes(24).toString('base64url')
  const files = sirv(rendererDir)
  const server = createServer((request, response) => {
    response.setHeaders(HEADERS)
    if (isLocal(request) && (ASSET.test(request.url ?? '') || hasToken(request, token))) {
      if (request.url?.startsWith(DOWNLOAD_PATH))
        return serveDownload(context.transfers, request, response)
      return files(request, response)
    }
    response.writeHead(403, { 'Content-Type': 'text/plain' })
    response.end('Open the address that Bankwise printed when it started, token included.\n')
  })

  const handler = new RPCHandler(router, RPC_OPTIONS)
  const sockets = new WebSocketServer({ noServer: true, maxPayload: MOST_MESSAGE_BYTES })
  server.on('upgrade', (request, socket, head) => {
    socket.on('error', () => socket.destroy())
    if (!isLocal(request) || !hasToken(request, token)) {
      socket.end('HTTP/1.1 403 Forbidden\r\nConnection: close\r\n\r\n')
      return
    }
    sockets.handleUpgrade(request, socket, head, (client) => {
      // After an error, ws closes the connection with a code that tells the page its cause.
      client.on('error', () => undefined)
      void handler.upgrade(client, { context })
    })
  })

  try {
    await once(server.listen(port, HOST), 'listening')
  } catch (error) {
    throw new InputError(
      `Cannot use port ${port} (${errorMessage(error)}). Choose another with --port.`,
    )
  }
  context.transfers.tidy()
  return {
    url: `http://${HOST}:${(server.address() as AddressInfo).port}/?token=${token}`,
    async close() {
      const clients = [...sockets.clients]
      const closed = clients.map((client) => new Promise((resolve) => client.on('close', resolve)))
      for (const client of clients) client.close(GOING_AWAY)
      await Promise.race([Promise.all(closed), sleep(FAREWELL_MS, undefined, { ref: false })])
      for (const client of sockets.clients) client.terminate()
      server.closeAllConnections()
      await once(server.close(), 'close')
    },
  }
}

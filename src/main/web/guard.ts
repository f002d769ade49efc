import { createHash, timingSafeEqual } from 'node:crypto'
import type { IncomingMessage } from 'node:http'

/** Any port passes, as an SSH tunnel may use another one than the server's. */
const LOOPBACK_HOST = /^(127\.0\.0\.1|localhost|\[::1\])(:\d+)?$/i

/**
 * Whether a request is addressed to loopback and comes from no other site. The first stops DNS
 * rebinding; the second stops a page in the same browser.
 */
export function isLocal({ headers: { host = '', origin } }: IncomingMessage): boolean {
  return LOOPBACK_HOST.test(host) && (origin === undefined || origin === `http://${host}`)
}

/** The token keeps out the other users of a shared machine. */
export function hasToken({ url = '' }: IncomingMessage, token: string): boolean {
  const digest = (text: string): Buffer => createHash('sha256').update(text).digest()
  const given = new URLSearchParams(url.split('?')[1]).get('token') ?? ''
  return timingSafeEqual(digest(given), digest(token))
}

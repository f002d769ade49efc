import { GOING_AWAY, MESSAGE_TOO_BIG, MOST_MESSAGE_BYTES } from '../shared/api/socket'
import { formatValue } from '../shared/text/units'

const ANSWER_WITHIN_MS = 3000
const LIMIT = `${MOST_MESSAGE_BYTES / 2 ** 20} MiB`

/** Why the page has no connection to its server. */
export interface LostConnection {
  readonly title: string
  readonly advice: string
  /** Whether reloading the page may connect it again. */
  readonly mayReload: boolean
}

const STILL_RUNNING = 'Bankwise is still running, and so are its runs. Reload the page to go on.'

/** Finds the cause from the code with which the socket closed or, if that does not tell, by asking the server. */
export async function explainClose(code: number): Promise<LostConnection> {
  if (code === GOING_AWAY) {
    const advice =
      'Finished runs are stored. Start Bankwise again, and open the address that it prints.'
    return { title: 'Bankwise has stopped', advice, mayReload: false }
  }
  if (code === MESSAGE_TOO_BIG)
    return {
      title: `The page sent more than ${LIMIT} at once`,
      advice: STILL_RUNNING,
      mayReload: true,
    }
  const answer = await fetch(`/${location.search}`, {
    method: 'HEAD',
    signal: AbortSignal.timeout(ANSWER_WITHIN_MS),
  }).catch(() => undefined)
  if (answer?.ok)
    return { title: 'The connection to Bankwise was lost', advice: STILL_RUNNING, mayReload: true }
  if (answer?.status === 403) {
    const advice = 'Bankwise was started again. Open the address that it printed then.'
    return { title: 'This address is no longer valid', advice, mayReload: false }
  }
  return {
    title: 'Bankwise has stopped, or cannot be reached',
    advice:
      'Finished runs are stored. If you reach it over SSH, forward the port again and reload the page. Otherwise start Bankwise again, and open the address that it prints.',
    mayReload: true,
  }
}

type Message = Parameters<WebSocket['send']>[0]

function measureMessage(message: Message): number {
  if (message instanceof Blob) return message.size
  if (typeof message !== 'string') return message.byteLength
  // A character takes three bytes at most, so a shorter text need not be encoded to be measured.
  return 3 * message.length <= MOST_MESSAGE_BYTES ? message.length : new Blob([message]).size
}

/** Makes a call fail alone if its message is too large. The server would close the connection for all. */
export function limitMessages(socket: WebSocket): WebSocket {
  const send = socket.send.bind(socket)
  socket.send = (message: Message): void => {
    const bytes = measureMessage(message)
    if (bytes > MOST_MESSAGE_BYTES)
      throw new Error(
        `That is ${formatValue(bytes, 'bytes')} to send, and a browser can send Bankwise ${LIMIT} at once. The command line has no such limit.`,
      )
    send(message)
  }
  return socket
}

import type { IncomingMessage, ServerResponse } from 'node:http'
import { DOWNLOAD_PATH } from '../../shared/api/transfers'
import type { Transfers } from '../transfer/transfers'

/** Streams the export that a request names, or says that there is none. The request has passed the guard. */
export function serveDownload(
  transfers: Transfers,
  { url = '', method }: IncomingMessage,
  response: ServerResponse,
): void {
  const job = url.split('?')[0]!.slice(DOWNLOAD_PATH.length)
  const download = method === 'GET' && transfers.takeDownload(job)
  if (!download) {
    response.writeHead(404, { 'Content-Type': 'text/plain' })
    response.end('This address has been used, or has expired. Export the project again.\n')
    return
  }
  response.writeHead(200, {
    'Content-Type': 'application/octet-stream',
    'Content-Disposition': `attachment; filename*=UTF-8''${encodeURIComponent(download.fileName)}`,
  })
  download.sendTo(response)
}

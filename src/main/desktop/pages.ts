import { readFile } from 'node:fs/promises'
import { extname, join } from 'node:path'

/** The page has an origin of its own, as one from file: could read any other file. */
export const SCHEME = 'bankwise'
export const ORIGIN = `${SCHEME}://workbench`

const PAGE_FILE = /^\/(index\.html|assets\/[\w-][\w.-]*)$/
const TYPES: Partial<Record<string, string>> = {
  '.html': 'text/html',
  '.js': 'text/javascript',
  '.css': 'text/css',
  '.svg': 'image/svg+xml',
  '.woff2': 'font/woff2',
}

/** Answers with the renderer's own files, and no others. */
export async function servePage(rendererDir: string, url: string): Promise<Response> {
  const { pathname } = new URL(url)
  const isOurs = url.startsWith(`${ORIGIN}/`) && PAGE_FILE.test(pathname)
  const content = isOurs && (await readFile(join(rendererDir, pathname)).catch(() => undefined))
  if (!content) return new Response(null, { status: 404 })
  return new Response(new Uint8Array(content), {
    headers: { 'Content-Type': TYPES[extname(pathname)] ?? 'application/octet-stream' },
  })
}

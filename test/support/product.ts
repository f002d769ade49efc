import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { createInterface } from 'node:readline'
import { getDocumentProxy, extractText } from 'unpdf'
import { onTestFinished } from 'vitest'

export const ROOT = join(import.meta.dirname, '../..')
export const OUT = join(ROOT, 'out')
const NODE_COMPILE_CACHE = join(ROOT, 'node_modules/.cache/node')

export const TINY_NETWORK = `name: tiny
layers:
  - { name: c1, kind: conv, input: { height: 9, width: 9, channels: 8 }, filters: 8, kernel: 3, stride: [2, 1], padding: 0, groups: 8 }
  - { name: p1, kind: pool, kernel: 2, stride: 2 }
  - { name: g1, kind: matmul, m: 64, n: 32, k: 16 }
`

/** Enough requests to keep a worker busy for much longer than any test waits. */
export const SLOW_NETWORK = 'name: slow\nlayers: [{ kind: matmul, m: 65536, n: 1024, k: 16384 }]\n'

/** A new folder with its own data folder, in which the built product runs. Both end with the test. */
export function sandbox() {
  const folder = mkdtempSync(join(tmpdir(), 'bankwise-'))
  const home = join(folder, 'home')
  const children = []
  onTestFinished(async () => {
    await Promise.all(children.map((child) => stop(child, 'SIGKILL')))
    rmSync(folder, { recursive: true, force: true })
  })
  const start = (...args) => {
    // Test files run side by side, so a second worker would only warm up once more.
    const env = { ...process.env, BANKWISE_HOME: home, BANKWISE_JOBS: '1', NODE_COMPILE_CACHE }
    const child = spawn(process.execPath, [join(ROOT, 'bin.mjs'), ...args], { cwd: folder, env })
    children.push(child)
    return child
  }
  const cli = async (...args) => {
    const child = start(...args)
    const output = { stdout: '', stderr: '' }
    for (const stream of ['stdout', 'stderr']) {
      child[stream].setEncoding('utf8').on('data', (text) => (output[stream] += text))
    }
    const [code] = await once(child, 'close')
    return { code, ...output }
  }
  return {
    home,
    start,
    cli,
    path: (name) => join(folder, name),
    write(name, content) {
      writeFileSync(join(folder, name), content)
      return join(folder, name)
    },
    async json(...args) {
      const { code, stdout, stderr } = await cli(...args, '--json')
      if (code !== 0) throw new Error(`Exit ${code}: ${stderr}`)
      return JSON.parse(stdout)
    },
    async serve() {
      const child = start('--browser', '--no-open')
      const lines = createInterface({ input: child.stdout })
      const [url] = await Promise.race([once(lines, 'line'), once(lines, 'close')])
      if (!url) throw new Error(`The workbench did not start: ${child.stderr.read()}`)
      return { url, stop: (signal) => stop(child, signal) }
    },
  }
}

export async function stop(child, signal = 'SIGINT') {
  if (child.exitCode === null && child.signalCode === null) {
    child.kill(signal)
    await once(child, 'exit')
  }
  return child.exitCode
}

export async function readPdf(bytes) {
  const pdf = await getDocumentProxy(new Uint8Array(bytes))
  const page = await pdf.getPage(1)
  const { items } = await page.getTextContent()
  const sizes = items
    .filter(({ str }) => str.trim())
    .map(({ transform: [a, b] }) => Math.hypot(a, b))
  return {
    pages: pdf.numPages,
    widthInches: page.view[2] / 72,
    text: (await extractText(pdf, { mergePages: true })).text,
    smallestPoints: Math.min(...sizes),
    embedsFont: bytes.includes('/FontFile2'),
    hasImage: bytes.includes('/Subtype /Image'),
  }
}

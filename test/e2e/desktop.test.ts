import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { pathToFileURL } from 'node:url'
import { expect, onTestFinished, test } from 'vitest'
import { openBackend } from '../../src/main/api/backend'
import { servePort } from '../../src/main/desktop/port'
import { createProject, dropFile } from '../support/browser'
import { testBrowser } from '../support/test-browser'
import { OUT, sandbox, TINY_NETWORK } from '../support/product'

/** Stands in for Electron in the page: what the preload script posts goes to `toMain`. */
const ELECTRON = `
  const require = () => ({
    ipcRenderer: {
      postMessage(channel, message, [port]) {
        port.onmessage = ({ data }) => window.toMain(typeof data === 'string' ? data : [...new Uint8Array(data)])
        window.toPage = (data) => port.postMessage(typeof data === 'string' ? data : Uint8Array.from(data))
      },
    },
  });`

test('the page works from a file, through the preload script and a message port', async () => {
  const box = sandbox()
  const backend = openBackend({ outDir: OUT, home: box.home })
  const browser = await testBrowser('--allow-file-access-from-files')
  onTestFinished(async () => {
    await backend.close()
  })
  const page = await browser.newPage()
  // The shape of Electron's MessagePortMain.
  const listeners = {}
  const port = {
    start() {},
    on: (event, listener) => (listeners[event] = listener),
    postMessage(data) {
      const sent = typeof data === 'string' ? data : [...new Uint8Array(data)]
      page.evaluate((message) => globalThis.toPage(message), sent).catch(() => {})
    },
  }
  servePort(port, backend)
  await page.exposeFunction('toMain', (data) =>
    listeners.message({ data: typeof data === 'string' ? data : Uint8Array.from(data) }),
  )
  await page.addInitScript(`{ ${ELECTRON} ${readFileSync(join(OUT, 'preload/index.cjs'))} }`)
  await page.goto(pathToFileURL(join(OUT, 'renderer/index.html')).href)

  await createProject(page, 'Desktop')
  await dropFile(page, box.write('tiny.yaml', TINY_NETWORK))
  await page.getByText('34,784').waitFor()
  await page.getByRole('button', { name: 'Run', exact: true }).click()
  await page.getByRole('region', { name: 'Totals' }).getByRole('button', { name: 'Export' }).click()
  const preview = page.getByAltText('Preview of the figure')
  await expect.poll(() => preview.evaluate((image) => image.naturalWidth)).toBe(1008)

  await page.keyboard.press('Escape')
  backend.requests.send({ command: 'library' })
  await page.getByRole('region', { name: 'Networks' }).getByText('tiny.yaml').waitFor()
})

import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { pathToFileURL } from 'node:url'
import { expect, onTestFinished, test } from 'vitest'
import { openBackend } from '../../src/main/api/backend'
import { buildMenu } from '../../src/main/desktop/menu'
import { servePort } from '../../src/main/desktop/port'
import { button } from '../support/browser'
import { OUT, sandbox } from '../support/product'
import { testBrowser } from '../support/test-browser'

/** Stands in for Electron in the page. Nothing here sends a file, so every message is text. */
const ELECTRON = `
  const require = () => ({
    ipcRenderer: {
      postMessage(channel, message, [port]) {
        port.onmessage = ({ data }) => window.toMain(data)
        window.toPage = (data) => port.postMessage(data)
      },
    },
  });`

test("the desktop's Edit menu undoes in a field that has the focus, and otherwise on the screen", async () => {
  const backend = openBackend({ outDir: OUT, home: sandbox().home })
  const browser = await testBrowser('--allow-file-access-from-files')
  onTestFinished(() => backend.close())
  const { id } = backend.store.projects.create('Paper', false)
  const page = await browser.newPage({ reducedMotion: 'reduce' })
  const listeners = {}
  const port = {
    start() {},
    on: (event, listener) => (listeners[event] = listener),
    postMessage: (data) => page.evaluate((sent) => globalThis.toPage(sent), data).catch(() => {}),
  }
  servePort(port, backend)
  await page.exposeFunction('toMain', (data) => listeners.message({ data }))
  await page.addInitScript(`{ ${ELECTRON} ${readFileSync(join(OUT, 'preload/index.cjs'))} }`)
  await page.goto(`${pathToFileURL(join(OUT, 'renderer/index.html')).href}#/projects/${id}`)
  const { submenu } = buildMenu([], { send: (request) => backend.requests.send(request) }).find(
    ({ label }) => label === 'Edit',
  )
  const pick = (label) => submenu.find((item) => item.label === label).click()
  const readState = () => backend.store.projects.get(id).state

  await button(page, 'Actions for Paper').click()
  await page.getByRole('menuitem', { name: 'Archive' }).click()
  await page.getByText('Archived the project Paper').waitFor()
  const search = page.getByLabel('Search', { exact: true })
  await search.pressSequentially('x')
  pick('Undo')
  await expect.poll(() => search.inputValue(), { timeout: 30_000 }).toBe('')
  expect(readState()).toBe('archived')
  await search.blur()
  pick('Undo')
  await page.getByText('Undid: archived the project Paper').waitFor()
  expect(readState()).toBe('active')
  pick('Redo')
  await page.getByText('Redid: archived the project Paper').waitFor()
  expect(readState()).toBe('archived')

  await page.getByRole('main').getByRole('link', { name: 'New experiment' }).click()
  await page.getByRole('switch', { name: 'YAML' }).check()
  const yaml = page.getByRole('textbox', { name: 'Experiment as YAML' })
  await yaml.click()
  await page.keyboard.insertText(' # mine')
  await yaml.getByText('# mine').waitFor()
  pick('Undo')
  await yaml.getByText('# mine').waitFor({ state: 'detached' })
})

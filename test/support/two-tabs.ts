import { connect } from './api'
import { button, openPage } from './browser'
import { sandbox, TINY_NETWORK } from './product'
import { testBrowser } from './test-browser'

const VIEWPORT = { width: 1280, height: 720 }
const PLOT = { kind: 'bars', metric: 'latencyUs', by: 'scheme', where: {} }

/** A workbench with one experiment, view and figure, and its API, which stands for the CLI or another tab. */
export async function openWorkbench() {
  const box = sandbox()
  const { api, projectId, finish } = await connect(box.home)
  const { id, runs } = await finish(TINY_NETWORK, { name: 'First' })
  const source = { runs: runs.map((run) => run.id), plot: PLOT }
  const save = (name, definition) => api.saved.create({ projectId, name, definition })
  const view = await save('Kept', { kind: 'view', ...source })
  const figure = await save('Energy', { kind: 'figure', panels: [{ source }] })
  const { url } = await box.serve()
  const browser = await testBrowser()

  async function openTab(address) {
    const { page, faults } = await openPage(browser, `${url}#${address}`, VIEWPORT)
    const notice = (text) => page.getByRole('alert').filter({ hasText: text }).last()
    return {
      page,
      faults,
      notice,
      go: (to) => page.evaluate((hash) => (globalThis.location.hash = hash), to),
      async act(name, choice) {
        await button(page, `Actions for ${name}`).click()
        await page.getByRole('menuitem', { name: choice, exact: true }).click()
      },
      /** Presses keys, and waits for what the page says to them. */
      async press(keys, said) {
        await page.keyboard.press(keys)
        await notice(said).waitFor()
      },
    }
  }
  const read = async (saved) => (await api.saved.get({ id: saved.id })).definition
  return { api, projectId, id, view, figure, read, openTab }
}

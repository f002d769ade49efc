import { once } from 'node:events'
import { existsSync, readdirSync, rmSync, statSync } from 'node:fs'
import { get } from 'node:http'
import { connect, createServer } from 'node:net'
import { join } from 'node:path'
import { createORPCClient } from '@orpc/client'
import { RPCLink } from '@orpc/client/websocket'
import { expect, onTestFinished, test } from 'vitest'
import { barriers, button, openPage } from '../support/browser'
import { hashContent, writeNoisyTrace } from '../support/large-projects'
import { sandbox } from '../support/product'
import { testBrowser, testPage } from '../support/test-browser'

const PATIENT = { timeout: 120_000 }
const MIB = 2 ** 20

async function createWithTrace(bytes) {
  const box = sandbox()
  writeNoisyTrace(box.path('noise.trace'), bytes)
  await box.json('compare', 'noise.trace', '--schemes', 'rbc', '--project', 'Große Spur')
  return box
}

async function openExportDialog(page) {
  await button(page, 'Actions for Große Spur').click()
  await page.getByRole('menuitem', { name: 'Export as one file' }).click()
  return page.getByRole('dialog').getByRole('checkbox')
}

async function startExport(page) {
  const [download] = await Promise.all([
    page.waitForEvent('download'),
    button(page.getByRole('dialog'), 'Export').click(),
  ])
  return download
}

/** Waits until a transfer's bar has moved, and returns its card. */
async function waitForProgress(page, name) {
  const card = page.getByRole('group', { name })
  await card.getByText(/^[1-9]\d?%$/).waitFor()
  return card
}

test('a file of over 100 MiB goes from one workbench to another, with progress, cancel, and the traces left out', async () => {
  const from = await createWithTrace(110 * MIB)
  const to = sandbox()
  const browser = await testBrowser()
  const { page, faults } = await openPage(browser, (await from.serve()).url)
  page.setDefaultTimeout(PATIENT.timeout)

  const traces = await openExportDialog(page)
  await page.getByText(/^Include the trace, 11\d(\.\d)? MB$/).waitFor()
  expect(await barriers(page)).toEqual([])
  await traces.uncheck()
  const small = await startExport(page)
  expect(small.suggestedFilename()).toBe('Große-Spur.bankwise')
  await small.saveAs(from.path('small.bankwise'))
  expect(statSync(from.path('small.bankwise')).size).toBeLessThan(MIB)

  await openExportDialog(page)
  const cancelled = await startExport(page)
  await button(await waitForProgress(page, 'Exporting Große Spur'), 'Cancel').click()
  expect(await cancelled.failure()).not.toBeNull()
  await page.getByRole('region', { name: 'Transfers' }).waitFor({ state: 'detached' })

  // An export outlives a reload.
  await openExportDialog(page)
  const whole = await startExport(page)
  await page.reload()
  await waitForProgress(page, 'Exporting Große Spur')
  await page.getByText('Exported Große-Spur.bankwise').waitFor()
  const file = from.path('large.bankwise')
  await whole.saveAs(file)
  expect(statSync(file).size).toBeGreaterThan(100 * MIB)

  await page.goto((await to.serve()).url)
  const choose = (path) => page.getByRole('main').locator('input[type=file]').setInputFiles(path)
  await choose(file)
  await button(await waitForProgress(page, 'Importing large.bankwise'), 'Cancel').click()
  await page.getByText('Choose a .bankwise file').waitFor()
  expect(readdirSync(to.home).filter((name) => !name.startsWith('bankwise.db'))).toEqual([])

  await choose(from.path('small.bankwise'))
  await page.getByText(/The trace noise is not in the file/).waitFor()
  await page.getByRole('heading', { name: 'Große Spur' }).waitFor()
  expect(await (await openExportDialog(page)).isDisabled()).toBe(true)
  await page.getByText('these are not where they were: noise.').waitFor()

  const third = sandbox()
  await page.goto((await third.serve()).url)
  await choose(file)
  await waitForProgress(page, 'Importing large.bankwise')
  expect(await barriers(page)).toEqual([])
  await page.getByRole('heading', { name: 'Große Spur' }).waitFor()
  expect(await hashContent(third.home)).toBe(await hashContent(from.home))
  expect(existsSync(join(third.home, 'transfers'))).toBe(false)
  expect(faults).toEqual([])
}, 400_000)

test("an export's address needs the token and the host, works once, and is cut off by a failure", async () => {
  const box = await createWithTrace(1)
  const server = await box.serve()
  const { origin, search, host } = new URL(server.url)
  const websocket = new WebSocket(`ws://${host}/api${search}`)
  const api = createORPCClient(new RPCLink({ websocket }))
  const start = () => api.transfers.startExport({ projectId: '1', traces: true })
  const getStatus = async (path, headers) =>
    (await once(get(origin + path, { headers }), 'response'))[0].resume().statusCode

  const { job, download } = await start()
  expect([
    await getStatus(download),
    await getStatus(download + search, { host: 'site.example' }),
    await getStatus(download + search, { origin: 'http://site.example' }),
    await getStatus(download + search),
    await getStatus(download + search),
  ]).toEqual([403, 403, 403, 200, 404])
  expect(await api.transfers.wait({ job })).toMatchObject({ status: 'exported' })

  rmSync(box.path('noise.trace'))
  const failing = await start()
  await expect(
    fetch(origin + failing.download + search).then((response) => response.arrayBuffer()),
  ).rejects.toThrow()
  await expect(api.transfers.wait(failing)).rejects.toThrow(/noise.trace: there is no such file/)

  // As large as a network with its zeros may be.
  const content = new Blob([new Uint8Array(150 * MIB)])
  await expect(api.workloads.preview({ fileName: 'a', content })).rejects.toMatchObject({
    code: 'BAD_REQUEST',
  })
  await api.workloads.upload({ part: new Blob(['0x40 R\n']) })
  expect(readdirSync(join(box.home, 'transfers'))).toHaveLength(1)
  await server.stop()
  expect(existsSync(join(box.home, 'transfers'))).toBe(false)
})

/** Forwards a port to the workbench, as SSH does. */
async function openTunnel(url) {
  const address = new URL(url)
  const { port } = address
  const sockets = []
  const tunnel = createServer((near) => {
    const far = connect(Number(port), '127.0.0.1')
    for (const socket of [near, far]) sockets.push(socket.on('error', () => {}))
    near.pipe(far).pipe(near)
  })
  await once(tunnel.listen(0, '127.0.0.1'), 'listening')
  address.port = String(tunnel.address().port)
  const cut = () => sockets.splice(0).forEach((socket) => socket.destroy())
  const close = () => {
    tunnel.close()
    cut()
  }
  onTestFinished(close)
  return { url: address.href, cut, close }
}

test('a lost connection says its cause, and a message that is too large fails alone', async () => {
  const box = sandbox()
  const tunnel = await openTunnel((await box.serve()).url)
  const { page } = await testPage(tunnel.url)
  await page.getByLabel('Project name').fill('Paper')
  tunnel.cut()
  await page.getByText('The connection to Bankwise was lost').waitFor()
  await button(page, 'Create project').click()
  await page.getByText('The connection to Bankwise was lost.', { exact: true }).waitFor()
  expect(await barriers(page)).toEqual([])
  await button(page, 'Reload').click()

  // No reader lets so large a message through, so the page is made to take one for it.
  await page.getByLabel('Project name').fill('Huge')
  await page.evaluate(() => {
    const { stringify } = JSON
    JSON.stringify = (...args) =>
      stringify(...args)?.replace('"Huge"', () => `"${'x'.repeat(2 ** 28)}"`)
  })
  await button(page, 'Create project').click()
  await page.getByText(/a browser can send Bankwise 256 MiB at once/).waitFor()
  await page.getByLabel('Project name').fill('Paper')
  await button(page, 'Create project').click()
  await page.getByRole('heading', { name: 'New experiment' }).waitFor()

  tunnel.close()
  await page.getByText('Bankwise has stopped, or cannot be reached', { exact: true }).waitFor()
})

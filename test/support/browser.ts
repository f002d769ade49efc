import { existsSync, readFileSync } from 'node:fs'
import { basename, delimiter, join } from 'node:path'
import axe from 'axe-core'
import { chromium } from 'playwright-core'

const FLAGS = [
  '--disable-gpu',
  '--disable-quic',
  '--disable-background-networking',
  '--disable-component-update',
]

/** CHROMIUM_PATH, or a Chromium on the path, or else an installed Chrome. */
export function launchBrowser(...flags) {
  const executablePath =
    process.env.CHROMIUM_PATH ??
    ['chromium-headless-shell', 'chromium', 'chromium-browser']
      .flatMap((name) => process.env.PATH.split(delimiter).map((folder) => join(folder, name)))
      .find((path) => existsSync(path))
  return chromium.launch({
    args: [...FLAGS, ...flags],
    ...(executablePath ? { executablePath } : { channel: 'chrome' }),
  })
}

/** A page, and the list of its console errors and of its requests to anywhere but its own server. */
export async function openPage(browser, url, viewport = { width: 1360, height: 860 }) {
  const page = await browser.newPage({ viewport, reducedMotion: 'reduce' })
  page.setDefaultTimeout(30_000)
  const faults = []
  page.on('console', (message) => message.type() === 'error' && faults.push(message.text()))
  page.on('pageerror', (error) => faults.push(error.message))
  page.on('request', (request) => {
    if (!/^(data:|blob:|http:\/\/127\.0\.0\.1:)/.test(request.url())) faults.push(request.url())
  })
  await page.goto(url)
  return { page, faults }
}

export async function dropFile(page, path) {
  const dataTransfer = await page.evaluateHandle(
    ([name, bytes]) => {
      const transfer = new DataTransfer()
      transfer.items.add(new File([Uint8Array.from(bytes)], name))
      return transfer
    },
    [basename(path), [...readFileSync(path)]],
  )
  await page.getByText('Drop a network or a trace').dispatchEvent('drop', { dataTransfer })
}

export async function createProject(page, name) {
  await page.getByLabel('Project name').fill(name)
  await page.getByRole('button', { name: 'Create project' }).click()
  await page.getByRole('heading', { name: 'New experiment' }).waitFor()
}

export const button = (within, name) => within.getByRole('button', { name, exact: true })

export const openTab = (page, name) => page.getByRole('tab', { name, exact: true }).click()

export async function choose(page, label, option) {
  await page.getByRole('combobox', { name: label, exact: true }).click()
  await page.getByRole('option', { name: option, exact: true }).click()
}

export async function downloaded(page, click) {
  const [download] = await Promise.all([page.waitForEvent('download'), click()])
  return readFileSync(await download.path())
}

/** The serious faults that axe finds on the page as it is. */
export async function barriers(page) {
  if (!(await page.evaluate('!!globalThis.axe'))) await page.evaluate(axe.source)
  // Colours are judged once nothing is fading in.
  await page.waitForFunction(() =>
    globalThis.document
      .getAnimations()
      .every(({ effect }) => effect.getTiming().iterations === Infinity),
  )
  const { violations } = await page.evaluate('axe.run({ resultTypes: ["violations"] })')
  return violations
    .filter(({ impact }) => impact === 'serious' || impact === 'critical')
    .flatMap(({ id, nodes }) =>
      nodes
        .slice(0, 3)
        .map(({ html, any }) => `${id}: ${html.slice(0, 200)} ${any[0]?.message ?? ''}`),
    )
}

// npm run bench -- workbench
import { launchBrowser, openPage } from '../test/support/browser.ts'
import { newFolder, sweepIn, timeBankwise, withWorkbench } from './processes.mjs'

const FRAMES = 300
const PIXELS_A_FRAME = 120

const folder = newFolder()
const sweep = sweepIn(folder, 'squeezenet11', ['smartshuttle', 'drmap'], 500)
for (let copy = 0; copy < 10; copy++) timeBankwise(folder, 'run', sweep)

async function milliseconds(work) {
  const start = performance.now()
  await work()
  return (performance.now() - start).toFixed(0)
}

const browser = await launchBrowser()
await withWorkbench(folder, async (url) => {
  const { page } = await openPage(browser, url, { width: 1920, height: 1080 })
  const tab = page.getByRole('tab', { name: 'Runs' })
  await tab.waitFor()
  const opened = await milliseconds(() =>
    tab.click().then(() => page.waitForSelector('table[aria-rowcount="10001"] td')),
  )
  const gaps = await page.getByRole('group', { name: 'Runs of the project' }).evaluate(
    async (table, [frames, pixels]) => {
      const times = []
      while (times.length <= frames) {
        times.push(await new Promise(globalThis.requestAnimationFrame))
        table.scrollTop += pixels
      }
      return times.slice(1).map((time, index) => time - times[index])
    },
    [FRAMES, PIXELS_A_FRAME],
  )
  const rate = (1000 * FRAMES) / gaps.reduce((a, b) => a + b)
  console.log(
    `A table of 10,000 runs opens in ${opened} ms, and scrolls at ${rate.toFixed(0)} frames a second; the slowest takes ${Math.max(...gaps).toFixed(0)} ms.`,
  )

  await page.getByRole('tab', { name: 'Experiments' }).click()
  await page.getByRole('checkbox').first().check()
  const compare = await page.getByRole('button', { name: /^Compare the/ }).elementHandle()
  const shown = await milliseconds(async () => {
    await compare.click()
    await page.waitForFunction(
      () =>
        globalThis.document.querySelector('[role=img] svg') &&
        globalThis.document.querySelector('table[aria-rowcount="1001"] td'),
    )
  })
  console.log(`A comparison of 1,000 runs opens in ${shown} ms.`)
})
await browser.close()

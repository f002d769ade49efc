import { expect, test } from 'vitest'
import { barriers, button, openPage } from '../support/browser'
import { ONE_LAYER } from '../support/content'
import { sandbox } from '../support/product'
import { testBrowser } from '../support/test-browser'

async function act(page, name, choice) {
  await button(page, `Actions for ${name}`).click()
  await page.getByRole('menuitem', { name: choice, exact: true }).click()
}

async function rename(page, name, to) {
  await act(page, name, 'Rename')
  await page.getByLabel('Name', { exact: true }).fill(to)
  await button(page, 'Save').click()
}

async function editClock(page, name, clockMHz) {
  await act(page, name, 'Edit')
  await page
    .getByRole('textbox', { name: `${name} as YAML` })
    .fill(`preset: default\nname: ${name}\nclockMHz: ${clockMHz}`)
  await page.getByRole('dialog').getByText(`at ${clockMHz} MHz`).waitFor()
}

async function drop(page, name, text) {
  const dataTransfer = await page.evaluateHandle(
    (parts) => {
      const transfer = new DataTransfer()
      transfer.items.add(new File([parts.text], parts.name))
      return transfer
    },
    { name, text },
  )
  await page.getByRole('main').dispatchEvent('drop', { dataTransfer })
}

test('the library takes a corrected file, its items change, and experiments keep what they had', async () => {
  const box = sandbox()
  const { url } = await box.serve()
  const browser = await testBrowser()
  const { page, faults } = await openPage(browser, url, { width: 1280, height: 720 })
  const shelf = page.getByRole('region', { name: 'Accelerators' })
  const pick = async (text) => {
    const input = page.getByLabel('Files of Accelerators')
    await input.setInputFiles(box.write('mine.yaml', text))
    // Playwright reports a change even where a browser would not, so the input itself must be empty.
    expect(await input.inputValue()).toBe('')
  }
  await page.getByRole('link', { name: 'Library' }).click()
  await pick('preset: default\nclockMHz: fast')
  await page.getByText(/mine.yaml:2: clockMHz/).waitFor()
  await pick('preset: default\nclockMHz: 100')
  await shelf.getByText('at 100 MHz').waitFor()
  await pick('preset: default\nclockMHz: 150')
  await shelf.getByText('mine (2)', { exact: true }).waitFor()
  await act(page, 'mine (2)', 'Remove')
  await shelf.getByText('at 150 MHz').waitFor({ state: 'detached' })

  box.write('tiny.yaml', ONE_LAYER)
  const schemes = ['romanet', { name: 'overlapped', planner: 'dasc', fusion: true }, 'autoopt']
  await box.json(
    'run',
    box.write('e.yaml', JSON.stringify({ workloads: 'tiny.yaml', accelerator: 'mine', schemes })),
  )
  await rename(page, 'tiny.yaml', 'Tiny')
  await page.getByText('Tiny', { exact: true }).waitFor()
  await rename(page, 'mine', 'ours')
  await shelf.getByText('ours', { exact: true }).waitFor()
  await page.getByRole('dialog').waitFor({ state: 'detached' })
  await page.keyboard.press('Control+z')
  await shelf.getByText('mine', { exact: true }).waitFor()

  const { page: second } = await openPage(browser, url)
  await second.getByRole('link', { name: 'Library' }).click()
  await editClock(page, 'mine', 1000)
  await editClock(second, 'mine', 500)
  // Back takes the dialog away, but not what was typed.
  await second.goBack()
  await second.goForward()
  await act(second, 'mine', 'Edit')
  await button(second, 'Save').click()
  await second.getByRole('dialog').waitFor({ state: 'detached' })
  await button(page, 'Save').click()
  await page.getByText(/was changed elsewhere.*at 500 MHz.*Save again/).waitFor()
  expect(await barriers(page)).toEqual([])
  await button(page, 'Save').click()
  await shelf.getByText('at 1000 MHz').waitFor()
  await page.getByRole('dialog').waitFor({ state: 'detached' })
  expect(await barriers(page)).toEqual([])

  await page.getByRole('link', { name: 'Command line', exact: true }).click()
  await page.getByRole('main').getByRole('link', { name: 'e', exact: true }).click()
  await button(page, 'Tune them all').click()
  await page.getByRole('heading', { name: 'e (tuned)' }).waitFor()
  const [{ settings }] = (await box.json('show', '2')).runs
  expect(settings).toMatchObject({
    accelerator: { name: 'mine', clockMHz: 100 },
    scheme: { tuned: {} },
  })

  await drop(
    page,
    'paper.yaml',
    'name: Dropped\nworkloads: [alexnet]\naccelerator:\n  preset: mine\n  batch: 7\nschemes: [rbc]\n',
  )
  await page.getByRole('heading', { name: 'New experiment' }).waitFor()
  await expect.poll(() => page.getByLabel('Batch', { exact: true }).inputValue()).toBe('7')
  expect(faults).toEqual([])
})

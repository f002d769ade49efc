import fc from 'fast-check'
import { expect, test } from 'vitest'
import { parse } from 'yaml'
import { parseSpec } from '../../src/sim/experiment/spec'
import { connect } from '../support/api'
import { barriers, button, choose, dropFile, openPage } from '../support/browser'
import {
  applyEdit,
  FIRST_MODEL,
  listModelFields,
  listSpecFields,
  SCHEMES,
  STEP,
  typeModel,
} from '../support/draft-model'
import { sandbox, TINY_NETWORK } from '../support/product'
import { testBrowser } from '../support/test-browser'

const WINDOW = { width: 1280, height: 720 }
const SMALL = 'workloads: ["random:requests=50"]\nschemes: [rbc]\n'

/** The new experiment's screen with its YAML shown. */
async function openForm(browser, url, projectId) {
  const { page, faults } = await openPage(browser, `${url}#/projects/${projectId}/new`, WINDOW)
  await page.getByRole('switch', { name: 'YAML' }).check()
  const yaml = page.getByRole('textbox', { name: 'Experiment as YAML' })
  return {
    page,
    faults,
    yaml,
    readYaml: () =>
      yaml.evaluate((editor) =>
        [...editor.querySelectorAll('.cm-line')].map((line) => line.textContent).join('\n'),
      ),
    scheme: (name) => page.getByRole('checkbox', { name, exact: true }),
    field: (label) => page.getByLabel(label, { exact: true }),
  }
}

async function start() {
  const box = sandbox()
  const { api, projectId } = await connect(box.home)
  const [server, browser] = await Promise.all([box.serve(), testBrowser()])
  const listTexts = async () => (await api.drafts.list({ projectId })).map(({ text }) => text)
  const form = await openForm(browser, server.url, projectId)
  return { box, api, projectId, server, browser, listTexts, ...form }
}

async function changeAndRunAgain(page, experiment) {
  await page.evaluate((id) => (globalThis.location.hash = `#/experiments/${id}`), experiment)
  await page
    .getByRole('main')
    .getByRole('button', { name: /^Actions for / })
    .click()
  await page.getByRole('menuitem', { name: 'Change and run again' }).click()
}

test('the form and the YAML are one document, and Run runs it once', async () => {
  const { box, api, page, faults, yaml, readYaml, scheme, field } = await start()
  // Typing, a tick and more typing, with no pause between them.
  await yaml.fill('workloads: [bert-base]\nschemes: [romanet] # ')
  await page.keyboard.type('one')
  await scheme('rbc').dispatchEvent('click')
  await page.keyboard.type(' two')
  expect(await readYaml()).toBe('workloads: [bert-base]\nschemes: [romanet, rbc] # one two')
  await page.getByText('Runs: 2').waitFor()

  await field('tokens').fill('64')
  expect(await readYaml()).toContain('bert-base:tokens=64')
  await yaml.fill((await readYaml()).replace('=64', '=8'))
  expect(await field('tokens').inputValue()).toBe('8')

  await field('Batch').fill('2')
  await field('Weight buffer, KiB').pressSequentially('1,024')
  await choose(page, 'Accelerator', 'deepopt')
  const accelerator = { preset: 'deepopt', batch: 2, buffers: { weightKiB: 1024 } }
  expect(parse(await readYaml()).accelerator).toEqual(accelerator)

  await dropFile(page, box.write('tiny.yaml', TINY_NETWORK))
  await page.getByText('34,784').waitFor()
  const chosen = await readYaml()
  await dropFile(page, box.write('bad.onnx', 'no model'))
  await page.getByText('That file was not read').waitFor()
  expect(await readYaml()).toBe(chosen)

  // The network's editor is the same component. Ctrl+Enter in it neither runs nor adds a line.
  await button(page, 'Edit as YAML').click()
  const network = page.getByRole('textbox', { name: 'Network as YAML' })
  await network.fill('name: edited\nlayers: [{ kind: matmul, m: 4, n: 4, k: 4 }] #')
  await page.keyboard.type(' mine')
  await page.keyboard.press('Control+Enter')
  expect(await network.innerText()).toMatch(/^name: edited\n.*# mine$/)
  await button(page, 'Discard changes').click()

  await yaml.fill(chosen.replace('schemes:', 'scheme:'))
  const misspelt = page.getByText('Line 2: scheme: Unknown field. Did you mean "schemes"?')
  await misspelt.waitFor()
  expect(await page.locator('.cm-lintRange-error').first().innerText()).toMatch(/^scheme/)
  await yaml.fill(`${chosen}\nsweep: { accelerator.buffers.inputKiB: [512, 1,024] }`)
  await page.getByText(/YAML reads 1,024 as two values/).waitFor()

  await yaml.fill(chosen)
  await choose(page, 'Sweep a setting', 'Input buffer (KiB)')
  const values = page.getByLabel('Values of Input buffer')
  await values.fill('512,1,024')
  await page.getByText(/^This can be read in two ways/).waitFor()
  const fault = page.getByText('This experiment cannot run')
  await fault.waitFor()
  const isInSight = async (locator) => {
    const { y, height } = await locator.boundingBox()
    return y >= 0 && y + height <= WINDOW.height
  }
  for (const top of [0, 700, 5000]) {
    await page.evaluate((y) => globalThis.scrollTo(0, y), top)
    expect([await isInSight(fault), await isInSight(button(page, 'Run'))]).toEqual([true, true])
  }
  expect(await barriers(page)).toEqual([])
  const scrolled = await page.evaluate('scrollY')
  await field('Experiment name').pressSequentially('x')
  await page.keyboard.press('Backspace')
  expect(await page.evaluate('scrollY')).toBe(scrolled)
  await values.clear()
  await values.pressSequentially('512, 1,024')
  await page.getByText('Runs: 4').waitFor()
  expect(await isInSight(page.getByText('Runs: 4'))).toBe(true)
  const shown = await readYaml()
  expect(shown).toContain('inputKiB: [512, 1024]')

  await button(page, 'Run').evaluate((run) => {
    run.click()
    run.click()
    run.dispatchEvent(
      new globalThis.KeyboardEvent('keydown', {
        key: 'Enter',
        code: 'Enter',
        ctrlKey: true,
        bubbles: true,
      }),
    )
  })
  await page.waitForURL(/experiments\/1/)
  expect(await api.experiments.list()).toMatchObject([{ runCount: 4 }])
  await changeAndRunAgain(page, '1')
  await expect.poll(readYaml).toContain('# one two')
  expect(parseSpec(parse(await readYaml()))).toEqual({
    ...parseSpec(parse(shown)),
    name: 'tiny: romanet vs rbc (changed)',
  })
  expect(faults).toEqual([])
})

test('drafts survive a reload and a restart, and none overwrites another', async () => {
  const first = await start()
  const { box, api, projectId, server, browser, listTexts, page, yaml, readYaml, field } = first
  for (const name of ['A', 'B']) {
    const source = `name: ${name} # of ${name}\n${SMALL}`
    await api.experiments.create({ projectId, spec: parse(source), source })
  }
  await yaml.fill(`${SMALL}# `)
  await page.keyboard.type('last keys')
  await page.reload()
  expect(await readYaml()).toBe(`${SMALL}# last keys`)

  await changeAndRunAgain(page, '1')
  await field('Batch').fill('7')
  await changeAndRunAgain(page, '2')
  await expect.poll(readYaml).toContain('B (changed) # of B')
  await dropFile(page, box.write('e.yaml', `# dropped\nname: Filed\n${SMALL}`))
  await expect.poll(readYaml).toContain('# dropped')
  await changeAndRunAgain(page, '1')
  expect(await field('Batch').inputValue()).toBe('7')
  await page.getByText('This draft has your earlier changes.').waitFor()
  await field('Batch').fill('8')
  await page.close()
  await expect.poll(listTexts).toContainEqual(expect.stringContaining('batch: 8'))

  await server.stop()
  const restarted = await box.serve()
  const one = await openForm(browser, restarted.url, projectId)
  expect(await one.readYaml()).toBe(`${SMALL}# last keys`)
  await button(one.page, 'Drafts (3)').click()
  await one.page.getByText('Changes A').waitFor()
  expect(await barriers(one.page)).toEqual([])
  await button(one.page, 'Discard the draft Filed').click()
  await button(one.page, 'Drafts (2)').waitFor()

  // Two tabs: both texts are stored before and after the choice.
  const two = await openForm(browser, restarted.url, projectId)
  const mine = `${SMALL}# mine`
  const theirs = `${SMALL}# theirs`
  await one.yaml.fill(theirs)
  await expect.poll(listTexts).toContain(theirs)
  await two.yaml.fill(mine)
  await two.page.getByText('This draft was changed in another tab').waitFor()
  await expect.poll(listTexts).toEqual(expect.arrayContaining([mine, theirs]))
  expect(await barriers(two.page)).toEqual([])
  await button(two.page, 'Keep this version').click()
  await expect.poll(async () => (await api.drafts.get({ projectId, key: 'new' })).text).toBe(mine)
  await expect.poll(listTexts).toEqual(expect.arrayContaining([mine, theirs]))
  await one.yaml.fill(`${theirs} again`)
  await button(one.page, 'Take the other version').click()
  await expect.poll(one.readYaml).toBe(mine)
  expect(await listTexts()).toContain(`${theirs} again`)

  // What is typed without a server is said not to be stored, and comes back with the server.
  await restarted.stop()
  await one.yaml.fill(`${mine} offline`)
  await one.page.getByText('Your last changes are not stored').waitFor()
  const again = box.start('--no-open', '--port', new URL(restarted.url).port)
  const [address] = await again.stdout.take(1).toArray()
  one.page.on('dialog', (dialog) => dialog.accept())
  await one.page.goto(`${String(address).split('\n')[0]}#/projects/${projectId}/new`)
  await expect.poll(listTexts).toContain(`${mine} offline`)
  expect(first.faults).toEqual([])
})

test('Ctrl+Z unticks a scheme and says so, and only in the draft that is shown', async () => {
  const { api, projectId, page, scheme, field, readYaml, listTexts } = await start()
  await api.experiments.create({ projectId, spec: parse(SMALL) })
  const before = await readYaml()
  await field('Batch').pressSequentially('128')
  await scheme('rbc').click()
  await page.keyboard.press('Control+z')
  await page.getByText('Undid: ticked the scheme rbc').waitFor()
  expect(await scheme('rbc').isChecked()).toBe(false)
  await page.keyboard.press('Control+z')
  await page.getByText('Undid: changed Batch').waitFor()
  expect(await readYaml()).toBe(before)

  await scheme('xor').click()
  await changeAndRunAgain(page, '1')
  await expect.poll(readYaml).toContain('(changed)')
  await page.keyboard.press('Control+z')
  await page.getByText(/nothing to undo/).waitFor()
  expect(await listTexts()).toEqual([expect.stringContaining('xor')])
})

test('an accelerator that has left the library shows its values and a note, also when its draft is discarded', async () => {
  const { api, projectId, page, field, listTexts } = await start()
  const [bundled] = (await api.catalog()).accelerators
  const item = { ...bundled, name: 'mine', batch: 3 }
  await api.library.add({ kind: 'accelerators', item })
  await api.experiments.create({ projectId, spec: { ...parse(SMALL), accelerator: 'mine' } })
  await api.library.remove({ kind: 'accelerators', name: 'mine' })
  await changeAndRunAgain(page, '1')
  await page
    .getByRole('note')
    .getByText(/"mine" is not in the library/)
    .waitFor()
  await field('Batch').fill('5')
  await button(page, 'Drafts (1)').click()
  await page.getByRole('button', { name: /^Discard the draft/ }).click()
  await button(page, 'Drafts (0)').waitFor()
  expect(await listTexts()).toEqual([])
  expect(await field('Batch').inputValue()).toBe('')
  await expect.poll(() => field('Batch').getAttribute('placeholder')).toBe('3')
  expect(await page.getByRole('combobox', { name: 'Accelerator' }).inputValue()).toMatch(/^mine@/)
  expect(await barriers(page)).toEqual([])
})

test("the form follows the library, and says when a draft has left its experiment's hardware", async () => {
  const { api, projectId, page, field } = await start()
  const [bundled] = (await api.catalog()).accelerators
  const item = { ...bundled, name: 'mine', batch: 3 }
  await api.library.add({ kind: 'accelerators', item })
  await api.experiments.create({ projectId, spec: { ...parse(SMALL), accelerator: 'mine' } })
  await changeAndRunAgain(page, '1')
  await expect.poll(() => field('Batch').getAttribute('placeholder')).toBe('3')
  await field('Experiment name').fill('Again')
  await button(page, 'Drafts (1)').waitFor()

  await api.library.remove({ kind: 'accelerators', name: 'mine' })
  await api.library.add({ kind: 'accelerators', item: { ...item, batch: 5 } })
  await expect.poll(() => field('Batch').getAttribute('placeholder')).toBe('5')
  await page.reload()
  await page.getByText(/^This draft does not use mine@\w+, so it runs on other hardware/).waitFor()
})

test('after random edits in form and YAML, with reloads, what runs is what both show', async () => {
  const { api, projectId, page, faults, yaml, readYaml, scheme, field } = await start()
  const { workload } = await api.workloads.importNetwork({
    fileName: 'tiny.yaml',
    content: new Blob([TINY_NETWORK]),
  })
  const LABELS = { batch: 'Batch', weightKiB: 'Weight buffer, KiB', name: 'Experiment name' }
  const values = page.getByLabel('Values of Input buffer')
  const preset = page.getByRole('combobox', { name: 'Accelerator', exact: true })
  const editInForm = async ({ field: key, value }, before, after) => {
    if (key === 'scheme') return after === before || scheme(value).click()
    if (key === 'preset') return choose(page, 'Accelerator', value)
    if (key !== 'sweep') return field(LABELS[key]).fill(String(value ?? ''))
    if (!before.sweep) await choose(page, 'Sweep a setting', 'Input buffer (KiB)')
    if (!value) return page.getByRole('button', { name: /^Do not sweep/ }).click()
    return values.fill(value.map((size) => size.toLocaleString('en')).join(', '))
  }
  const readForm = async () => {
    const ticked = await Promise.all(SCHEMES.map((name) => scheme(name).isChecked()))
    const read = async (label) => (await field(label).inputValue()) || undefined
    const sweep = (await values.count()) > 0 ? await values.inputValue() : undefined
    return {
      name: await read(LABELS.name),
      preset: await preset.inputValue(),
      batch: Number(await read(LABELS.batch)) || undefined,
      weightKiB: Number(await read(LABELS.weightKiB)) || undefined,
      schemes: new Set(SCHEMES.filter((_, index) => ticked[index])),
      sweep: sweep?.split(', ').map((size) => Number(size.replace(',', ''))),
    }
  }

  let model = { ...FIRST_MODEL, name: 'First', preset: 'default' }
  const opening = { in: 'yaml', style: 0 }
  const steps = fc.sample(STEP, { seed: 2, numRuns: 24 })
  // The sample has each of the six edits in the form, some in the YAML, and a reload.
  expect(new Set(steps.map((step) => (step.in === 'form' ? step.edit.field : step.in))).size).toBe(
    8,
  )
  for (const [index, step] of [opening, ...steps].entries()) {
    const before = model
    if (step.edit) model = applyEdit(model, step.edit)
    if (step.in === 'form') await editInForm(step.edit, before, model)
    if (step.in === 'reload') await page.reload()
    if (step.in === 'yaml') {
      const { text, comments } = typeModel(model, workload, step.style)
      model = { ...model, comments }
      await yaml.fill(text)
    }
    const text = await readYaml()
    expect(listSpecFields(parseSpec(parse(text)))).toEqual(listModelFields(model))
    expect(await readForm()).toEqual({ ...listModelFields(model), schemes: new Set(model.schemes) })
    expect(model.comments.filter((comment) => !text.includes(comment))).toEqual([])
    if (index === 0 || index % 8 !== 0) continue
    await page.keyboard.press('Control+Enter')
    await page.waitForURL(/experiments\//)
    const { experiment } = await api.experiments.get({ experiment: String(index / 8) })
    expect(listSpecFields(experiment.spec)).toEqual(listModelFields(model))
    expect(await api.drafts.list({ projectId })).toEqual([])
    await changeAndRunAgain(page, experiment.id)
    model = { ...model, name: `${experiment.name} (changed)` }
  }
  expect(faults).toEqual([])
})

import { expect, test } from 'vitest'
import { barriers, button, choose } from '../support/browser'
import { openWorkbench } from '../support/two-tabs'

const PATIENT = { timeout: 30_000 }

/** A tab that is out of sight asks for nothing, and so stays behind until it writes. */
const setVisibility = (page, value) =>
  page.evaluate((state) => {
    const { document } = globalThis
    Object.defineProperty(document, 'visibilityState', { value: state, configurable: true })
    document.dispatchEvent(new Event('visibilitychange', { bubbles: true }))
  }, value)

test('two tabs on one figure lose nothing', async () => {
  const { api, projectId, view, figure, read, openTab } = await openWorkbench()
  const { page, faults, press } = await openTab(`/figures/${figure.id}`)
  const other = await openTab(`/views/${view.id}`)
  const caption = page.getByLabel('Caption')
  const readCaptions = async (saved = figure) =>
    (await read(saved)).panels.map(({ edits }) => edits.caption)
  const expectCaptions = (...captions) =>
    expect.poll(() => readCaptions(), PATIENT).toEqual(captions)
  await caption.waitFor()
  await setVisibility(page, 'hidden')

  // A panel added in another tab survives a caption typed here, and its undo.
  await button(other.page, 'Export').click()
  await choose(other.page, 'Keep it in', 'Energy')
  await button(other.page, 'Edit as a figure').click()
  await other.page.getByLabel('Caption').fill('Added')
  await expectCaptions(undefined, 'Added')
  await caption.pressSequentially('Mine')
  await expectCaptions('Mine', 'Added')
  await page.getByRole('tab', { name: '(b)' }).waitFor()
  await caption.blur()
  await press('Control+z', 'Undid: changed the caption of panel (a)')
  await expectCaptions(undefined, 'Added')

  await other.page.getByRole('tab', { name: '(a)' }).click()
  await expect.poll(() => other.page.getByLabel('Caption').inputValue(), PATIENT).toBe('')
  async function clash(mine, theirs) {
    await other.page.getByLabel('Caption').fill(theirs)
    await expectCaptions(theirs, 'Added')
    await caption.fill(mine)
    await page
      .getByText(`The caption of panel (a): “${mine}” here, “${theirs}” elsewhere.`)
      .waitFor()
    expect(await readCaptions()).toEqual([theirs, 'Added'])
  }
  await clash('Mine 1', 'Theirs 1')
  expect(await barriers(page)).toEqual([])
  await button(page, 'Take theirs').click()
  expect(await caption.inputValue()).toBe('Theirs 1')

  await clash('Mine 2', 'Theirs 2')
  await button(page, 'Save mine as a copy').click()
  await expect.poll(() => caption.inputValue(), PATIENT).toBe('Theirs 2')
  const copy = (await api.saved.list({ projectId })).at(-1)
  expect(await readCaptions(copy)).toEqual(['Mine 2', 'Added'])

  // A conflict outlasts a reload, and the other tab notices how it ended.
  await clash('Mine 3', 'Theirs 3')
  page.once('dialog', (dialog) => dialog.accept())
  await page.reload()
  await button(page, 'Keep mine').click()
  await expectCaptions('Mine 3', 'Added')
  await expect.poll(() => other.page.getByLabel('Caption').inputValue(), PATIENT).toBe('Mine 3')

  await other.page.getByLabel('Caption').blur()
  await other.press('Control+z', 'a later change to the caption of panel (a) would be lost.')
  await press('Control+z', 'Undid: kept your version')
  await expectCaptions('Theirs 3', 'Added')
  expect([...faults, ...other.faults]).toEqual([])
})

test('views, names, tags and notes merge with changes from elsewhere, or show the conflict', async () => {
  const { api, projectId, id, view, read, openTab } = await openWorkbench()
  const { page, faults, notice, go, act } = await openTab(`/views/${view.id}`)
  const changeView = async (fields) => {
    const definition = await read(view)
    const plot = { ...definition.plot, ...fields }
    await api.saved.update({ id: view.id, changes: { definition: { ...definition, plot } } })
  }
  await choose(page, 'Baseline', 'romanet')
  await setVisibility(page, 'hidden')
  await changeView({ mean: true })
  await button(page, 'Save view').click()
  await notice('Saved the view Kept').waitFor()
  expect((await read(view)).plot).toMatchObject({ baseline: 'romanet', mean: true })
  await expect.poll(() => page.getByLabel('Geometric mean').isChecked(), PATIENT).toBe(true)

  await page.getByRole('radiogroup', { name: 'Kind of chart' }).getByText('Breakdown').click()
  await changeView({ kind: 'layers' })
  await button(page, 'Save view').click()
  await page.getByText('The kind of chart: “Breakdown” here, “Layers” elsewhere.').waitFor()
  expect((await read(view)).plot.kind).toBe('layers')
  await button(page, 'Keep mine').click()
  await expect.poll(async () => (await read(view)).plot.kind, PATIENT).toBe('stacked')
  await setVisibility(page, 'visible')

  const dialog = page.getByRole('dialog')
  const name = dialog.getByRole('textbox', { name: 'Name', exact: true })
  await act('Kept', 'Rename')
  await name.fill('Mine')
  await api.saved.update({ id: view.id, changes: { name: 'Theirs' } })
  await button(dialog, 'Save').click()
  await button(dialog, 'Take theirs').click()
  await dialog.waitFor({ state: 'detached' })
  await page.getByRole('heading', { name: 'Theirs' }).waitFor()

  // The dialog stays though its row is archived elsewhere.
  await go(`/projects/${projectId}`)
  await act('First', 'Rename, tag or annotate')
  await dialog.getByRole('combobox', { name: 'Tags' }).fill('mine')
  await dialog.getByRole('textbox', { name: 'Notes' }).fill('My notes')
  const theirs = { name: 'Second', tags: ['theirs'], notes: 'Their notes', state: 'archived' }
  await api.experiments.update({ ...id, changes: theirs })
  await button(dialog, 'Save').click()
  await dialog.getByText('The notes: “My notes” here, “Their notes” elsewhere.').waitFor()
  expect(await api.experiments.summary(id)).toMatchObject(theirs)
  expect(await barriers(page)).toEqual([])
  await button(dialog, 'Join the notes').click()
  await button(dialog, 'Save').click()
  await dialog.waitFor({ state: 'detached' })
  const both = { ...theirs, tags: ['theirs', 'mine'], notes: 'Their notes\n\nMy notes' }
  expect(await api.experiments.summary(id)).toMatchObject(both)

  await act('Tests', 'Rename, tag or annotate')
  await name.fill('My paper')
  await api.projects.update({ projectId, changes: { name: 'Their paper', notes: 'Due in May' } })
  await button(dialog, 'Save').click()
  await button(dialog, 'Keep mine').click()
  await dialog.waitFor({ state: 'detached' })
  expect(await api.projects.list()).toMatchObject([{ name: 'My paper', notes: 'Due in May' }])

  await go(`/experiments/${id.experiment}`)
  await page.getByRole('heading', { name: 'Second' }).waitFor()
  await api.experiments.update({ ...id, changes: { name: 'Third' } })
  await page.getByRole('heading', { name: 'Third' }).waitFor()
  expect(faults).toEqual([])
})

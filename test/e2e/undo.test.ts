import { expect, test } from 'vitest'
import { barriers, button, choose } from '../support/browser'
import { openWorkbench } from '../support/two-tabs'

const PATIENT = { timeout: 30_000 }
const NOTHING = 'There is nothing to undo on this screen.'

test('each screen undoes and redoes only its own changes, and says which', async () => {
  const { api, projectId, id, figure, openTab } = await openWorkbench()
  const { page, faults, notice, go, act, press } = await openTab(`/experiments/${id.experiment}`)
  const readLabels = () => api.experiments.summary(id)
  const notes = page.getByRole('dialog').getByRole('textbox', { name: 'Notes' })
  const changed = 'changed the notes of the experiment First'
  await act('First', 'Rename, tag or annotate')
  await notes.fill('For table 2')
  await button(page, 'Save').click()
  await notes.waitFor({ state: 'detached' })

  // After ticking a scheme, Ctrl+Z leaves another experiment's notes alone.
  await go(`/projects/${projectId}/new`)
  await page
    .getByRole('checkbox', { name: /^drmap\b/i })
    .first()
    .check()
  await press('Control+z', /Undid: |nothing to undo/)
  expect((await readLabels()).notes).toBe('For table 2')

  // A screen's tabs share its history.
  await go(`/experiments/${id.experiment}/layers`)
  await page.getByText('For table 2').waitFor()
  await press('Control+z', `Undid: ${changed}`)
  expect((await readLabels()).notes).toBe('')
  await press('Control+y', `Redid: ${changed}`)
  expect((await readLabels()).notes).toBe('For table 2')

  // An undo overwrites nothing that was written since. It stays, and works once that is gone.
  await api.experiments.update({ ...id, changes: { notes: 'Theirs' } })
  await press('Control+z', 'a later change to the notes would be lost.')
  expect((await readLabels()).notes).toBe('Theirs')
  await api.experiments.update({ ...id, changes: { notes: 'For table 2', tags: ['theirs'] } })
  await page.keyboard.press('Control+k')
  await page.getByRole('textbox', { name: 'Find' }).fill('undo')
  await page.getByRole('dialog').getByText(changed).click()
  await expect.poll(readLabels, PATIENT).toMatchObject({ notes: '', tags: ['theirs'] })

  // In the editor, Ctrl+Z does not put the open figure in the trash.
  await go(`/projects/${projectId}/figures`)
  await act('Energy', 'Duplicate')
  await page.getByRole('link', { name: 'Energy (2)' }).click()
  await page.getByLabel('Caption').waitFor()
  await press('Control+z', NOTHING)
  expect(await api.saved.list({ projectId })).toHaveLength(3)

  // A notification's button works on another screen.
  await act('Energy (2)', 'Delete')
  await notice('Deleted the figure Energy (2)').waitFor()
  await go(`/figures/${figure.id}`)
  await button(notice('Deleted the figure'), 'Undo').click()
  await notice('Undid: deleted the figure Energy (2)').waitFor()
  expect(await api.saved.list({ projectId })).toHaveLength(3)

  // Deleting a project leads to the list of projects, where it can be undone.
  await go(`/projects/${projectId}`)
  await act('Tests', 'Delete')
  await page.getByRole('heading', { name: 'All projects' }).waitFor()
  await press('Control+z', 'Undid: deleted the project Tests')
  expect(await api.projects.list()).toHaveLength(1)
  await press('Control+Shift+z', 'Redid: deleted the project Tests')
  await api.projects.emptyTrash()
  await press('Control+z', 'removed for good')
  await button(page, 'Skip it').click()
  await press('Control+z', NOTHING)
  expect(faults).toEqual([])
})

test("a figure's edits and a chart's settings are undone and redone, and none is lost", async () => {
  const { projectId, view, figure, read, openTab } = await openWorkbench()
  const { page, faults, notice, go, press } = await openTab(`/figures/${figure.id}`)
  const caption = page.getByLabel('Caption')
  const readCaptions = async () => (await read(figure)).panels.map(({ edits }) => edits.caption)
  await caption.pressSequentially('By size')
  await button(page, 'Add a copy of the panel').click()
  await caption.fill('Second')
  await button(page, 'Move the panel back').click()
  await page.getByText('Page, 7.16 in').click()
  await page.getByLabel('Log values').check()
  await expect.poll(readCaptions, PATIENT).toEqual(['Second', 'By size'])
  const edited = await read(figure)
  const steps = [
    'changed the scale of the values of panel (a)',
    'changed the width',
    'moved a panel',
    'changed the caption of panel (b)',
    'added panel (b)',
    'changed the caption of panel (a)',
  ]
  for (const step of steps) await press('Control+z', `Undid: ${step}`)
  await press('Control+z', NOTHING)
  await expect.poll(() => read(figure), PATIENT).toEqual(figure.definition)
  for (const step of steps.toReversed()) await press('Control+Shift+z', `Redid: ${step}`)
  await expect.poll(readCaptions, PATIENT).toEqual(['Second', 'By size'])
  await expect.poll(async () => (await read(figure)).columns, PATIENT).toBe(edited.columns)

  // In a field, the keys are the field's.
  await page.getByLabel('Label of the x axis').pressSequentially('x')
  await page.keyboard.press('Control+z')
  expect(await page.getByLabel('Label of the x axis').inputValue()).toBe('')
  expect(await page.getByLabel('Log values').isChecked()).toBe(true)
  expect(await notice('Undid').count()).toBe(0)

  // An edit that never reached the server is there after a reload, and is then stored.
  await page.evaluate(() => (globalThis.WebSocket.prototype.send = () => undefined))
  await caption.fill('Unsent')
  page.once('dialog', (dialog) => dialog.accept())
  await page.reload()
  await expect.poll(readCaptions, PATIENT).toEqual(['Unsent', 'By size'])
  await caption.pressSequentially('!!!')
  await go(`/views/${view.id}`)
  await expect.poll(async () => (await readCaptions())[1], PATIENT).toContain('!!!')

  // With a select focused, the keys are the screen's.
  const metric = page.getByRole('combobox', { name: 'Metric', exact: true })
  await choose(page, 'Baseline', 'romanet')
  await choose(page, 'Metric', 'Energy')
  await press('Control+z', 'Undid: changed the metric')
  expect(await metric.inputValue()).toBe('Latency')
  await button(page, 'Save view').click()
  await notice('Saved the view Kept').waitFor()
  expect((await read(view)).plot.baseline).toBe('romanet')
  await page.getByRole('tab', { name: 'Settings' }).click()
  await press('Control+z', 'Undid: saved the view Kept')
  expect(await read(view)).toEqual(view.definition)
  await expect.poll(() => button(page, 'Save view').isEnabled(), PATIENT).toBe(true)
  await press('Control+z', 'Undid: changed the baseline')
  expect(await button(page, 'Save view').isEnabled()).toBe(false)

  // Back finds a comparison's history with its settings.
  await go(`/projects/${projectId}/compare/1-2`)
  await page.getByLabel('Geometric mean').click()
  await go('/projects')
  await page.getByRole('heading', { name: 'All projects' }).waitFor()
  await page.goBack()
  await metric.waitFor()
  await press('Control+z', 'Undid: changed the geometric mean')
  expect(await barriers(page)).toEqual([])
  expect(faults).toEqual([])
})

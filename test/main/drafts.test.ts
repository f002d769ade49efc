import fc from 'fast-check'
import { expect, test } from 'vitest'
import { parse, stringify } from 'yaml'
import { findSplitNumber, textWith, withValue } from '../../src/renderer/new-experiment/draft'
import { DraftDocument } from '../../src/renderer/new-experiment/draft-document'
import { formatList, parseList, parseScalar } from '../../src/renderer/new-experiment/field-text'
import { isStaleWrite } from '../../src/shared/api/stale-write'
import { rewriteYaml } from '../../src/sim/base/yaml-edit'
import { parseSpec } from '../../src/sim/experiment/spec'
import { connect } from '../support/api'
import {
  applyEdit,
  FIRST_MODEL,
  listModelFields,
  listSpecFields,
  STEP,
  typeModel,
} from '../support/draft-model'
import { sandbox, TINY_NETWORK } from '../support/product'

const COMMENTED = `# Table 2
workloads:   [ alexnet ]   # small
accelerator:
    preset: deepopt   # as published
    # Halved:
    buffers: { inputKiB: 32, weightKiB: 0x40 }

schemes:
- romanet   # baseline
# Ours:
- name: ours
  planner: romanet  # for now
`
const change = (from, to) => COMMENTED.replace(from, to)
const OURS = { name: 'ours', planner: 'romanet' }

test.each([
  [{ workloads: ['alexnet', 'vgg16'] }, change('alexnet', 'alexnet, vgg16')],
  [
    { accelerator: { preset: 'deepopt', buffers: { inputKiB: 8, weightKiB: 64 } } },
    change('32', '8'),
  ],
  [
    { accelerator: { preset: 'deepopt', buffers: { weightKiB: 64 } } },
    change('inputKiB: 32, ', ''),
  ],
  [{ schemes: [{ name: 'romanet' }, OURS, { name: 'rbc' }] }, `${COMMENTED}- rbc\n`],
  [{ schemes: [OURS] }, change('- romanet   #', '#')],
  [{ schemes: [{ name: 'romanet' }, { ...OURS, tuned: true }] }, `${COMMENTED}  tuned: true\n`],
  [{ sweep: { tuned: [true, false] } }, `${COMMENTED}sweep:\n  tuned: [true, false]\n`],
])('a change of %j rewrites nothing else', (changes, expected) => {
  expect(textWith(COMMENTED, changes)).toBe(expected)
})

test('an alias keeps its value when its anchor changes, and a merged field can go', () => {
  const text = 'a: &x { k: 1 } # one\nb: *x # two\nc: { <<: *x, m: 2 }\n'
  const wanted = { a: { k: 5 }, b: { k: 1 }, c: { k: 1, m: 2 } }
  for (const value of [wanted, { ...wanted, c: { m: 2 } }]) {
    const edited = rewriteYaml(text, value)
    expect(parse(edited, { merge: true })).toEqual(value)
    expect(edited).toMatch(/# one[^]*# two/)
  }
})

test('any document becomes any other, with all its comments, and what is the same stays as typed', () => {
  const { fields } = fc.letrec((tie) => ({
    value: fc.oneof(
      { maxDepth: 3 },
      fc.constantFrom(1, 2.5, true, null, '', 'a', 'a, b', '# c', '1', 'x: y', 'two\nlines'),
      fc.array(tie('value'), { maxLength: 3 }),
      tie('fields'),
    ),
    fields: fc.dictionary(fc.constantFrom('a', 'b', 'c d', '1'), tie('value'), {
      noNullPrototype: true,
    }),
  }))
  const KEPT = "kept:   [ 'as',   typed ]"
  fc.assert(
    fc.property(fields, fields, fc.constantFrom('block', 'flow'), (from, to, collectionStyle) => {
      const style = {
        collectionStyle,
        blockQuote: false,
        lineWidth: 30,
        defaultStringType: 'QUOTE_DOUBLE',
        doubleQuotedAsJSON: true,
      }
      const body = stringify(from, { ...style, lineWidth: 0 })
        .trimEnd()
        .split('\n')
      const text = `${KEPT}\nbody:\n${body.map((line, index) => `  ${line} # c${index}.\n`).join('')}`
      const wanted = { kept: ['as', 'typed'], body: to }
      const edited = rewriteYaml(text, wanted)
      expect(parse(edited)).toEqual(wanted)
      expect(edited).toContain(KEPT)
      for (const index of body.keys()) expect(edited).toContain(`# c${index}.`)
    }),
    { seed: 7, numRuns: 250 },
  )
})

/** What the form's panels do for an edit. */
function editInForm(document, { field, value }, model) {
  const inAccelerator = (keys) => (draft) => ({
    accelerator: withValue(draft.accelerator, keys, value),
  })
  const makers = {
    scheme: () => ({ schemes: model.schemes.map((name) => ({ name })) }),
    name: () => ({ name: value }),
    preset: inAccelerator(['preset']),
    batch: inAccelerator(['batch']),
    weightKiB: inAccelerator(['buffers', 'weightKiB']),
    sweep: (draft) => ({ sweep: withValue(draft.sweep, ['accelerator.buffers.inputKiB'], value) }),
  }
  document.change({ what: field, isTyping: field !== 'scheme' }, makers[field])
}

test('after random edits in form and YAML, with reloads, what runs is what both show, and all can be undone', () => {
  fc.assert(
    fc.property(fc.array(STEP, { minLength: 15, maxLength: 30 }), (steps) => {
      let history = []
      let model = FIRST_MODEL
      let loaded = 'workloads: [alexnet]\nschemes: [romanet, smartshuttle]\n'
      let document = new DraftDocument(loaded, (change) => history.push(change))
      for (const step of steps) {
        if (step.edit) model = applyEdit(model, step.edit)
        if (step.in === 'form') editInForm(document, step.edit, model)
        if (step.in === 'yaml') {
          const { text, comments } = typeModel(model, 'alexnet', step.style)
          model = { ...model, comments }
          document.type(`${text}\nhalf: [`)
          document.type(text)
        }
        if (step.in === 'reload') {
          history = []
          loaded = document.read().text
          document = new DraftDocument(loaded, (change) => history.push(change))
        }
        const { text, draft } = document.read()
        expect(listSpecFields(parseSpec(parse(text)))).toEqual(listModelFields(model))
        expect(listSpecFields(draft)).toEqual(listModelFields(model))
        expect(model.comments.filter((comment) => !text.includes(comment))).toEqual([])
        if (model.comments.length > 0) expect(text).toContain("workloads:   ['alexnet']")
      }
      const last = document.read().text
      for (const change of history.toReversed()) change.undo()
      expect(document.read().text).toBe(loaded)
      for (const change of history) change.redo()
      expect(document.read().text).toBe(last)
    }),
    { seed: 11, numRuns: 60 },
  )
})

test('typing in one field is one change, and an undo never overwrites later text', () => {
  const history = []
  const document = new DraftDocument('schemes: [rbc]\n', (change) => history.push(change))
  const type = (name) =>
    document.change({ what: 'changed the name', isTyping: true }, () => ({ name }))
  for (const name of ['a', 'ab', 'abc']) type(name)
  document.endTyping()
  type('abcd')
  expect(history).toHaveLength(2)
  expect(() => history[0].undo()).toThrow(/has changed since/)
  history[1].undo()
  expect(document.read().draft.name).toBe('abc')
})

test.each([
  ['512, 1,024', [512, 1024]],
  ['512, 1,536', [512, 1536]],
  ['8,192, 16,384', [8192, 16384]],
  ['[512, 1,024]', [512, 1024]],
  ['512 1,024', [512, 1024]],
  ['512; 1,024;', [512, 1024]],
  ['512\t1024', [512, 1024]],
  ["1_024, 2'048, 4\u202f096", [1024, 2048, 4096]],
  ['1,024', [1024]],
  ['16,32,64', [16, 32, 64]],
  ['128,256,512', [128, 256, 512]],
  ['128 256 512', [128, 256, 512]],
  ['16,32, 64,', [16, 32, 64]],
  ['16, 32 and 64', [16, 32, 64]],
  ['１６，３２', [16, 32]],
  ['.5,0.25, 1e-1', [0.5, 0.25, 0.1]],
  ['fcfs, fr-fcfs', ['fcfs', 'fr-fcfs']],
  ['2:4, 0.5', ['2:4', 0.5]],
  ['{from: 1, to: 4, step: 1}', { from: 1, to: 4, step: 1 }],
  ['', []],
])('the list "%s" is %j', (text, values) => {
  expect(parseList(text)).toEqual(values)
  expect(parseList(formatList(values))).toEqual(values)
})

test.each([
  '512,1,024',
  '100,200',
  '1,536',
  '64, 128,256',
  '0,5',
  '0,5; 0,25',
  '1,5 2,5',
  '1 024',
  '512, 1 536',
  '1,024, many',
])('the list "%s" is ambiguous, and stays text', (text) => expect(parseList(text)).toBe(text))

test('a single number may group its thousands, and YAML that would split one is found', () => {
  expect(['1,024', '1.5', '1,5', ' '].map(parseScalar)).toEqual([1024, 1.5, '1,5', undefined])
  expect(findSplitNumber('name: 1,024\nsweep:\n  a: [512, 1,024]')).toMatchObject({ line: 3 })
  expect(findSplitNumber('name: 1,024 # 2,048\nsweep: { a: [1,2] }')).toBeUndefined()
})

test('a stale write of a draft is refused, a changed one is not discarded, and drafts go with their project', async () => {
  const { api, projectId } = await connect()
  const id = { projectId, key: 'new' }
  await api.drafts.save({ ...id, text: 'a', base: null, writer: 'one' })
  await api.drafts.save({ ...id, text: 'ab', base: null, writer: 'one' })
  const stale = api.drafts.save({ ...id, text: 'ax', base: 'a', writer: 'two' })
  expect(isStaleWrite(await stale.catch((error) => error))).toBe(true)
  await api.drafts.save({ ...id, text: 'abx', base: 'ab', writer: 'two' })
  expect(await api.drafts.discard({ ...id, text: 'ab' })).toBe(false)
  expect(await api.drafts.list({ projectId })).toMatchObject([{ text: 'abx' }])
  await api.projects.update({ projectId, changes: { state: 'deleted' } })
  await api.projects.emptyTrash()
  expect(await api.drafts.get(id)).toBeNull()
})

test('the server resolves hardware by name, and names the line of a misspelt key', async () => {
  const { api } = await connect()
  const { accelerator, dram } = await api.drafts.hardware({
    preset: 'DeepOpt',
    device: 'ddr4-2400r-4gb-x8',
  })
  expect([accelerator.name, dram.device]).toEqual(['deepopt', 'DDR4-2400R-4Gb-x8'])
  const yaml = 'workloads: [alexnet]\nscheme:\n  # one\n  - rbc\n'
  await expect(api.experiments.read({ fileName: 'e', yaml })).rejects.toThrow(/^e:2: scheme: Unk/)
})

test('"bankwise run" stores the text of its file, with what files and flags put in', async () => {
  const box = sandbox()
  box.write('tiny.yaml', TINY_NETWORK)
  const plain = '# Why\nworkloads: ["random:requests=50"]\nschemes:\n  - rbc   # usual\n'
  await box.json('run', box.write('plain.yaml', plain))
  const text = 'workloads: [tiny.yaml] # ours\nschemes: romanet   # usual\n'
  await box.json('run', box.write('files.yaml', text), '--set', 'accelerator.batch=2')
  const { api } = await connect(box.home)
  expect((await api.experiments.source({ experiment: '1' })).yaml).toContain('# Why')
  const { yaml } = await api.experiments.source({ experiment: '2' })
  expect(yaml).toMatch(/imported:\w+.* # ours\n[^]*# usual\n[^]*batch: 2/)
})

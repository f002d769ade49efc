import { execFileSync } from 'node:child_process'
import { cpSync, existsSync, mkdirSync, symlinkSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { gzipSync } from 'node:zlib'
import Sqlite from 'better-sqlite3'
import { expect, test } from 'vitest'
import { blocksOf, commandsOf, needsSlurm, PAGES, textOf } from '../support/manual'
import { npyOf } from '../support/npy'
import { onnxModel } from '../support/onnx'
import { ROOT, sandbox } from '../support/product'
import { referencePage } from '../support/reference-page'

test('the reference page is what the registries give', async () => {
  const path = join(ROOT, 'docs/reference.md')
  await expect(await referencePage(path)).toMatchFileSnapshot(path)
})

const anchorsOf = (page) =>
  [...textOf(page).matchAll(/^#+ (.*)/gm)].map(([, title]) =>
    title
      .toLowerCase()
      .replace(/[^\w -]/g, '')
      .replaceAll(' ', '-'),
  )

test('every link leads somewhere, and the README leads to every page', () => {
  const linksOf = (page) =>
    [...textOf(page).matchAll(/\]\((?!https:)([^)#]*)#?([^)]*)\)/g)].map(
      ([link, path, anchor]) => ({
        link: `${page} ${link}`,
        to: path ? join(dirname(page), path) : page,
        anchor,
      }),
    )
  const broken = [...PAGES, 'NOTICE.md']
    .flatMap(linksOf)
    .filter(
      ({ to, anchor }) =>
        !existsSync(join(ROOT, to)) || (anchor && !anchorsOf(to).includes(anchor)),
    )
  expect(broken.map(({ link }) => link)).toEqual([])
  const listed = linksOf('README.md').map(({ to }) => to)
  expect(PAGES.filter((page) => !listed.includes(join(page)))).toEqual(['README.md'])
})

const model = (width) =>
  onnxModel({
    inputs: { x: [1, 8, 16, width] },
    weights: { w1: [16, 8, 3, 3], w2: [16, 16, 3, 3] },
    filled: true,
    outputs: ['conv2'],
    nodes: [
      ['Conv', ['x', 'w1'], 'conv1'],
      ['Conv', ['conv1', 'w2'], 'conv2'],
    ],
  })

/** The files that the manual takes to be the reader's own. */
function withOwnFiles() {
  const box = sandbox()
  const trace = Array.from({ length: 3000 }, (_, n) => `3 ${((n * n) % 9973) * 64}\n`).join('')
  for (const name of ['model', 'pruned']) box.write(`${name}.onnx`, model(16))
  box.write('bert.onnx', model('tokens'))
  box.write('app.trace.gz', gzipSync(trace))
  mkdirSync(box.path('my-traces'))
  box.write('my-traces/app.trace', trace)
  cpSync(join(ROOT, 'resources/examples'), box.path('resources/examples'), { recursive: true })
  return box
}

/** What the text before a page's commands has the reader do. */
const BEFORE = {
  'docs/tutorial.md': (box) => box.write('buffers.yaml', blocksOf('docs/tutorial.md', 'yaml')[0]),
  'docs/sweeps.md': (box) => box.json('compare', 'model.onnx', '--schemes', 'romanet'),
  async 'docs/workbench.md'(box) {
    await box.json('project', 'import', join(ROOT, 'test/stored/format-7/project.bankwise'))
    new Sqlite(join(box.home, 'bankwise.db')).exec("UPDATE projects SET name = 'Example'").close()
  },
}

// The Slurm tests run the block that needs a cluster.
const localCalls = (page) =>
  commandsOf(page)
    .filter((calls) => !needsSlurm(calls))
    .flat()

test.each(PAGES.filter((page) => localCalls(page).length > 0))(
  'the commands of %s run',
  async (page) => {
    const box = withOwnFiles()
    await BEFORE[page]?.(box)
    for (const args of localCalls(page)) {
      const { code, stderr } = await box.cli(...args)
      expect(code, `${args.join(' ')}: ${stderr}`).toBe(0)
      if (args.includes('--out'))
        expect(existsSync(box.path(args[args.indexOf('--out') + 1]))).toBe(true)
    }
  },
)

test('the experiments of the manual are valid', async () => {
  const box = withOwnFiles()
  box.write('image.npy', npyOf(Array(3 * 227 * 227).fill(1), [3, 227, 227]))
  box.write('conv1.npy', npyOf(Array(96 * 55 * 55).fill(1), [96, 55, 55]))
  const experiments = PAGES.flatMap((page) => blocksOf(page, 'yaml')).filter((text) =>
    /^workloads:/m.test(text),
  )
  expect(experiments.length).toBeGreaterThan(3)
  for (const text of experiments)
    expect(await box.cli('run', box.write('e.yaml', text), '--dry-run'), text).toMatchObject({
      code: 0,
    })
})

test("the library's example prints its runs", () => {
  const box = sandbox()
  mkdirSync(box.path('node_modules'))
  symlinkSync(ROOT, box.path('node_modules/bankwise'), 'junction')
  const script = box.write('example.mjs', blocksOf('docs/library.md', 'js')[0])
  expect(execFileSync(process.execPath, [script], { encoding: 'utf8' })).toMatch(
    /^romanet \d+\ndasc \d+\n$/,
  )
})

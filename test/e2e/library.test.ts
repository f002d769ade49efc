import { execFileSync } from 'node:child_process'
import { appendFileSync, copyFileSync, mkdirSync, readFileSync, symlinkSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { ROOT, sandbox, TINY_NETWORK } from '../support/product'

const example = (name) => join(ROOT, 'resources/examples', `${name}.mjs`)

/** A user's own folder, with the package installed. */
function consumer() {
  const box = sandbox()
  mkdirSync(box.path('node_modules'))
  symlinkSync(ROOT, box.path('node_modules/bankwise'))
  box.write('tiny.yaml', TINY_NETWORK)
  const run = (node, ...args) =>
    execFileSync(node, args, {
      cwd: box.path(''),
      encoding: 'utf8',
      env: { ...process.env, BANKWISE_HOME: box.home },
    })
  return { ...box, run }
}

test("the library gives the command line's results, on the user's own Node and without a database", async () => {
  const box = consumer()
  copyFileSync(example('planner'), box.path('planner.mjs'))
  box.write(
    'main.mjs',
    `import { register, runExperiment } from 'bankwise'
     import strips from './planner.mjs'
     register(strips)
     const runs = await runExperiment({ workloads: './tiny.yaml', schemes: ['romanet', 'strips'] })
     console.log(JSON.stringify({ runs, native: process.report.getReport().sharedObjects }))`,
  )
  const { runs, native } = JSON.parse(
    box.run(process.env.npm_node_execpath ?? process.execPath, 'main.mjs'),
  )
  expect(native.filter((path) => path.endsWith('.node'))).toEqual([])
  await box.json('plugin', 'add', 'planner.mjs', '--yes')
  const stored = await box.json('compare', 'tiny.yaml', '--schemes', 'romanet,strips')
  expect(runs.map(({ metrics }) => metrics)).toEqual(stored.runs.map(({ metrics }) => metrics))
})

test('its types take a right program, and refuse a wrong one', () => {
  const box = consumer()
  box.write(
    'main.mts',
    `import { definePlanner, runExperiment, wholeNumber } from 'bankwise'
     const [run] = await runExperiment({ workloads: ['alexnet'], schemes: 'romanet', accelerator: { buffers: { inputKiB: 8 } } })
     export const cycles: number | null = run.status === 'done' ? run.metrics.dramCycles : null
     // @ts-expect-error
     export const none = run.status === 'done' && run.metrics.cycles
     // @ts-expect-error
     await runExperiment({ workloads: [], schemes: [], accelerator: { buffers: { inputKB: 8 } } })
     definePlanner({ name: 'a', description: 'b', options: { rows: wholeNumber(1, 2) },
       // @ts-expect-error
       create: ({ rows }) => (problem) => problem.decline(rows) })`,
  )
  expect(
    box.run(
      process.execPath,
      join(ROOT, 'node_modules/ts7/bin/tsc'),
      '--noEmit',
      '--strict',
      '--module',
      'nodenext',
      'main.mts',
    ),
  ).toBe('')
})

test('the examples run once they are agreed to, and only as they were then', async () => {
  const box = consumer()
  const kinds = ['planner', 'layout', 'mapping']
  for (const kind of kinds) copyFileSync(example(kind), box.path(`${kind}.mjs`))
  expect(await box.cli('plugin', 'add', 'planner.mjs')).toMatchObject({
    code: 2,
    stderr: expect.stringMatching(/--yes/),
  })
  for (const kind of kinds) await box.json('plugin', 'add', `${kind}.mjs`, '--yes')
  expect((await box.json('list', 'mappings')).items.at(-1).name).toBe('folded')
  const compare = ['compare', 'squeezenet11', '--schemes']
  const [own, ...others] = (await box.json(...compare, 'romanet,strips,aligned,folded')).runs.map(
    ({ metrics }) => metrics,
  )
  expect(others.map(({ elementsMoved }) => elementsMoved > own.elementsMoved)).toEqual([
    true,
    false,
    false,
  ])
  expect(others.map(({ dramCycles }) => dramCycles)).not.toContain(own.dramCycles)

  appendFileSync(box.path('mapping.mjs'), '// changed')
  expect(await box.cli(...compare, 'folded')).toMatchObject({
    code: 2,
    stderr: expect.stringMatching(/has changed/),
  })
  await box.json('plugin', 'add', 'mapping.mjs', '--yes')
  expect((await box.json(...compare, 'folded,aligned')).runs.map(({ cached }) => cached)).toEqual([
    false,
    true,
  ])

  box.write('mapping.mjs', readFileSync(example('mapping'), 'utf8').replace('...own,', ''))
  await box.json('plugin', 'add', 'mapping.mjs', '--yes')
  expect((await box.cli(...compare, 'folded')).stderr).toMatch(/sends two addresses to one place/)
})

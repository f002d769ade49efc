import { expect, test, vi } from 'vitest'
import { showProgress } from '../../src/main/terminal'
import { sandbox } from '../support/product'

/** Clears the screen, sets the title, does both again in C1 codes, returns, and reverses the text. */
const CODES = '\x1b[2J\x1b]0;x\x07\x9b2J\x9d0;x\x9c\r\u202e\u2066\x7f'
const CONTROL = /(?!\n)[\p{Cc}\p{Bidi_Control}]/u
const hostile = (word) => `${word}${CODES}!`
/** As JSON, which YAML reads too, with every code escaped. */
const toYaml = (value) =>
  JSON.stringify(value).replace(
    /[^ -~]/g,
    (code) => `\\u${code.charCodeAt(0).toString(16).padStart(4, '0')}`,
  )

test("no command passes a user's control codes on, and JSON keeps them", async () => {
  const box = sandbox()
  const layers = ['first', hostile('layer')].map((name) => ({
    name,
    kind: 'matmul',
    m: 8,
    n: 8,
    k: 8,
  }))
  box.write('net.yaml', toYaml({ name: hostile('net'), notes: [hostile('note')], layers }))
  box.write('bad.yaml', toYaml({ layers: [{ kind: hostile('kind') }] }))
  const schemes = [{ name: hostile('scheme'), preset: 'romanet' }, 'smartshuttle']
  box.write('e.yaml', toYaml({ name: hostile('trial'), workloads: './net.yaml', schemes }))
  const outputs = [await box.cli('run', 'e.yaml', '--project', hostile('project'))]
  const commands = [
    ['inspect', 'net.yaml', '--out', `${hostile('file')}.yaml`],
    ['show', '1', '--json'],
    ['history'],
    ['plan', '1', '2'],
    ['waterfall', '1'],
    ['project', 'list'],
    ['inspect', 'bad.yaml'],
    [hostile('command')],
  ]
  for (const command of commands) outputs.push(await box.cli(...command))
  expect(outputs.map(({ code }) => code)).toEqual([0, 0, 0, 0, 0, 0, 0, 2, 2])
  for (const { stdout, stderr } of outputs) {
    expect(stdout + stderr).toContain(']0;x')
    expect(stdout + stderr).not.toMatch(CONTROL)
  }
  const [, inspected, shown] = outputs
  const rows = inspected.stdout.split('\n').slice(0, 3)
  expect(rows.map(({ length }) => length)).toEqual(rows.map(() => rows[0].length))
  const { experiment, runs } = JSON.parse(shown.stdout)
  expect([experiment.name, runs[0].scheme]).toEqual([hostile('trial'), hostile('scheme')])
})

test('a line of progress has only the codes that clear it', () => {
  const write = vi.spyOn(process.stderr, 'write').mockReturnValue(true)
  showProgress('a\x1b[2J\nb')
  const { calls } = write.mock
  write.mockRestore()
  expect(calls).toEqual([['\r\x1b[Ka [2J b']])
})

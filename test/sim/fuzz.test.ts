import { expect, test } from 'vitest'
import { underMemoryCap } from '../support/capped.mjs'

test('a cut or mutated file is read or clearly refused, under a memory cap', async () => {
  const outcomes = Object.entries(await underMemoryCap('mutated'))
  expect(outcomes).toHaveLength(16)
  for (const [name, { read, refused }] of outcomes) {
    expect(Math.min(read, refused), name).toBeGreaterThan(10)
  }
})

test('an oversized file is refused with its cause, under a memory cap', async () => {
  const outcomes = await underMemoryCap('oversized')
  const causes = {
    'at most|limit|may have|too long|2\\^53|Excessive': /./,
    'Expected a layer': /^faults/,
    'Unknown field': /^many-keys/,
    'Not valid YAML': /^(syntax|commas)/,
    'no layers': /^blank/,
    'kernel spans 99': /^keys/,
    'limit|may have|4 MiB|more than|Unknown|missing|empty|Expected|damaged': /^\d-/,
  }
  for (const [name, { refusal }] of Object.entries(outcomes)) {
    const [cause] = Object.entries(causes).findLast(([, files]) => files.test(name))
    expect(refusal, name).toMatch(new RegExp(cause))
  }
})

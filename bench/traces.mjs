import { appendFileSync, readdirSync, readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { gunzipSync } from 'node:zlib'

const BURSTS = 2 ** 25
const LINES_A_WRITE = 100_000

/** Each gives the nth request as [burst, is a write]. All stay within 2 GiB. */
export const GENERATORS = {
  sequential: (n) => [n % BURSTS, false],
  random(n) {
    const mixed = Math.imul(n ^ (n >>> 15), 0x9e3779b1)
    return [Math.imul(mixed ^ (mixed >>> 13), 0x85ebca6b) >>> 7, false]
  },
}

/** The files spec-*.trace.gz of a folder ("0xADDRESS R|W"), one after another and over again. */
export function specGenerator(folder) {
  const requests = readdirSync(folder)
    .filter((name) => /^spec-.*\.trace\.gz$/.test(name))
    .flatMap((name) =>
      gunzipSync(readFileSync(join(folder, name)))
        .toString()
        .trim()
        .split('\n'),
    )
    .map((line) => [parseInt(line, 16) / 64, line.endsWith('W')])
  return (n) => requests[n % requests.length]
}

/** In DRAMsim3's format, so that both programs read the same file. */
export function writeTrace(path, generator, count) {
  writeFileSync(path, '')
  for (let first = 0; first < count; first += LINES_A_WRITE) {
    let text = ''
    for (let n = first; n < Math.min(count, first + LINES_A_WRITE); n++) {
      const [burst, write] = generator(n)
      text += `0x${(burst * 64).toString(16)} ${write ? 'WRITE' : 'READ'} 0\n`
    }
    appendFileSync(path, text)
  }
}

import { chmodSync } from 'node:fs'
import { afterEach, expect, test, vi } from 'vitest'
import { runElectron } from '../../src/main/cli/electron'
import { OUT, sandbox } from '../support/product'

afterEach(() => vi.unstubAllEnvs())

function standIn(exitCode) {
  const path = sandbox().write(
    'electron',
    `#!/bin/sh\ntest -f "$1/package.json" && exit ${exitCode}\n`,
  )
  chmodSync(path, 0o755)
  return path
}

test.runIf(process.platform === 'linux')(
  'the launcher says why Electron cannot be used',
  async () => {
    vi.stubEnv('WAYLAND_DISPLAY', '')
    vi.stubEnv('DISPLAY', '')
    expect(await runElectron(OUT, standIn(0))).toBe('there is no display')
    vi.stubEnv('DISPLAY', ':99')
    expect(await runElectron(OUT, standIn(0))).toBeUndefined()
    expect(await runElectron(OUT, standIn(127))).toBe('it ended at once (code 127)')
    expect(await runElectron(OUT, sandbox().path('absent'))).toMatch(/ENOENT/)
  },
)

import { join } from 'node:path'
import * as electron from 'electron'
import { errorMessage } from '../../sim/base/errors'
import { dataFolder } from '../files/home'
import { guardTerminal } from '../terminal'
import { startShell } from './shell'

guardTerminal()

// Not awaited: Electron becomes ready only after this module has been evaluated.
startShell(electron, {
  outDir: join(import.meta.dirname, '..'),
  home: dataFolder(),
  argv: process.argv,
}).catch((error: unknown) => {
  electron.dialog.showErrorBox('Bankwise cannot start', errorMessage(error))
  electron.app.exit(1)
})

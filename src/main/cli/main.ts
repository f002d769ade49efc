import { join } from 'node:path'
import { CommanderError } from 'commander'
import { InputError, errorMessage } from '../../sim/base/errors'
import { dataFolder } from '../files/home'
import { loadConsented } from '../plugins/consent'
import { guardTerminal, plain, reportCrash } from '../terminal'
import { createProgram, withDefaultCommand } from './program'

guardTerminal()
process.on('uncaughtException', reportCrash)
// A reader such as `head` may close the pipe early, which is no failure.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code !== 'EPIPE') throw error
})

try {
  const outDir = join(import.meta.dirname, '..')
  const args = withDefaultCommand(process.argv.slice(2))
  // The one manages plugins without running them, and the other brings its own.
  if (!['plugin', 'slurm-task'].includes(args[0]!)) await loadConsented(dataFolder(), outDir)
  await createProgram(outDir).parseAsync(args, { from: 'user' })
} catch (error) {
  if (error instanceof CommanderError) {
    process.exitCode = error.exitCode === 0 ? 0 : 2
  } else {
    console.error(`bankwise: ${plain(errorMessage(error))}`)
    process.exitCode = error instanceof InputError ? 2 : 1
  }
}

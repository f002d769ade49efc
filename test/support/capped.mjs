import { execFile } from 'node:child_process'
import { join } from 'node:path'
import { promisify } from 'node:util'

export const HEAP_MIB = 512

/** What a function of a module in this folder returns, in a process that dies if its heap outgrows the cap. */
export async function underMemoryCap(name, module = 'fuzz') {
  const script = `
    const { runnerImport } = await import('vite')
    const { module } = await runnerImport('./test/support/${module}.ts')
    console.log(JSON.stringify(await module.${name}()))`
  const flags = [`--max-old-space-size=${HEAP_MIB}`, '--input-type=module', '-e', script]
  const cwd = join(import.meta.dirname, '../..')
  return JSON.parse((await promisify(execFile)(process.execPath, flags, { cwd })).stdout)
}

import type { PartSettings } from '../../../sim/experiment/schemes'
import { loadedPlugins } from '../../plugins/consent'
import { selectPlugins } from '../../plugins/source'
import { createContext } from '../context'
import type { JobKind } from '../job'
import { ThisThread } from './this-thread'

/**
 * Does a command's only job: in this thread, or in a worker if one of these parts is a plugin. The
 * worker is a thread of this process, as the job may read the command's pipes.
 */
export async function runOnce<Input, Output>(
  outDir: string,
  parts: readonly PartSettings[],
  kind: JobKind<Input, Output>,
  input: Input,
): Promise<Output> {
  const plugins = selectPlugins(loadedPlugins(), parts)
  if (plugins.length === 0) return createContext(new ThisThread()).run(kind, input)
  const { ThreadPool } = await import('./thread-pool')
  const worker = new ThreadPool(outDir, 1, plugins)
  try {
    return await createContext(worker).run(kind, input)
  } finally {
    await worker.close()
  }
}

import { loadedPlugins } from '../../plugins/consent'
import { listPluginParts, type PluginSource, selectPlugins } from '../../plugins/source'
import type { JobControl, JobKind } from '../job'
import { openPluginWorkers } from './plugin-workers'
import { ThreadPool, type Workers } from './thread-pool'

/**
 * Does jobs in workers on this machine. Jobs that need plugins have workers of their own, for each
 * set of plugins, so that one which hangs or dies takes no worker from any other scheme.
 */
export class WorkerPool implements Workers {
  /** By the paths of their plugins. */
  private readonly pools = new Map<string, Workers>()

  constructor(
    private readonly outDir: string,
    readonly concurrency: number,
    private readonly plugins: readonly PluginSource[] = loadedPlugins(),
  ) {}

  execute<Input, Output>(
    kind: JobKind<Input, Output>,
    input: Input,
    control: JobControl,
  ): Promise<Output> {
    const parts = kind.listSchemes?.(input).flatMap(listPluginParts) ?? []
    return this.findPool(selectPlugins(this.plugins, parts)).execute(kind, input, control)
  }

  async close(): Promise<void> {
    await Promise.all([...this.pools.values()].map((pool) => pool.close()))
  }

  private findPool(plugins: readonly PluginSource[]): Workers {
    const key = plugins.map(({ path }) => path).join('\n')
    const pool =
      this.pools.get(key) ??
      (plugins.length > 0
        ? openPluginWorkers(this.outDir, this.concurrency, plugins)
        : new ThreadPool(this.outDir, this.concurrency))
    this.pools.set(key, pool)
    return pool
  }
}

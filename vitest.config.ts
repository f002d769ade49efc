import { availableParallelism } from 'node:os'
import { defineConfig } from 'vitest/config'
import { BaseSequencer, type TestSpecification } from 'vitest/node'

const isSlow = ({ moduleId }: TestSpecification): boolean => /\/e2e\/|fuzz\.test/.test(moduleId)

/** A new clone has no timings to sort by, and a slow file that starts last leaves a core idle. */
class SlowFirst extends BaseSequencer {
  override async sort(files: TestSpecification[]): Promise<TestSpecification[]> {
    return (await super.sort(files)).sort((a, b) => Number(isSlow(b)) - Number(isSlow(a)))
  }
}

export default defineConfig({
  test: {
    include: ['test/**/*.test.ts'],
    // Loading the simulator anew for each file would take a tenth of the time.
    isolate: false,
    sequence: { sequencer: SlowFirst },
    testTimeout: 120_000,
    hookTimeout: 120_000,
    expect: { poll: { timeout: 30_000 } },
    // The default leaves a core free, which on two cores halves the speed.
    maxWorkers: Math.max(2, availableParallelism() - 1),
  },
})

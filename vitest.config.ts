import { availableParallelism } from 'node:os'
import { defineConfig } from 'vitest/config'

export default defineConfig({
  test: {
    include: ['test/**/*.test.ts'],
    // Loading the simulator anew for each file would take a tenth of the time.
    isolate: false,
    testTimeout: 120_000,
    hookTimeout: 120_000,
    // The default leaves a core free, which on two cores halves the speed.
    maxWorkers: Math.max(2, availableParallelism() - 1),
  },
})

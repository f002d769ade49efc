import react from '@vitejs/plugin-react'
import { defineConfig } from 'electron-vite'

/** The licences of all that is bundled travel with it. */
const license = { fileName: 'THIRD-PARTY.md' }

// The package's `dependencies` stay external, as they load native code or files of their own.
// Everything else is bundled.
export default defineConfig({
  main: {
    build: {
      target: 'node20',
      license,
      // The library's types refer to it, but its code is bundled.
      externalizeDeps: { exclude: ['zod'] },
      rolldownOptions: {
        input: {
          desktop: 'src/main/desktop/main.ts',
          cli: 'src/main/cli/main.ts',
          worker: 'src/main/jobs/executors/worker.ts',
          'plugin-process': 'src/main/jobs/executors/plugin-process.ts',
          'plugin-checker': 'src/main/plugins/checker-thread.ts',
          library: 'src/main/library/index.ts',
        },
      },
    },
  },
  // A sandboxed preload script cannot be an ES module.
  preload: { build: { rolldownOptions: { output: { format: 'cjs' } } } },
  renderer: {
    plugins: [react()],
    build: { license, minify: true, assetsInlineLimit: 0, chunkSizeWarningLimit: 4000 },
  },
})

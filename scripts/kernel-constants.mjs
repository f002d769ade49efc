// Writes the constants that the DRAM kernel shares with its host, as an AssemblyScript module.
import { mkdirSync, writeFileSync } from 'node:fs'
import { runnerImport } from 'vite'

const { module } = await runnerImport('./src/sim/dram/kernel/assembly-constants.ts')
mkdirSync('generated', { recursive: true })
writeFileSync('generated/kernel-constants.ts', module.writeAssemblyConstants())

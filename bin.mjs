#!/usr/bin/env node
import { fileURLToPath } from 'node:url'
import { existsSync } from 'node:fs'
import { isRecentNode, runWithRecentNode } from './scripts/recent-node.mjs'

const cli = new URL('./out/main/cli.js', import.meta.url)
if (!existsSync(cli)) {
  console.error('bankwise: Not built yet. Run "npm run build".')
  process.exitCode = 1
} else if (isRecentNode) await import(cli.href)
else process.exitCode = await runWithRecentNode([fileURLToPath(cli), ...process.argv.slice(2)])

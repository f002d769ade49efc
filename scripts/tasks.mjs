// The package's scripts. Each installs and builds what it needs, so it works in a new clone.
// npm also runs the build before it packs, and when it installs from a git URL.
import { spawnSync } from 'node:child_process'
import { createHash } from 'node:crypto'
import { existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { runWithRecentNode } from './recent-node.mjs'

const INSTALLED = 'node_modules/.bankwise-lockfile-hash'
const BENCHMARKS = [
  'dram',
  'import',
  'planners',
  'studies',
  'best',
  'sweeps',
  'workbench',
  'transfer',
  'scaling',
]
const ELECTRON_DOWNLOAD_MS = 180_000

function check(code) {
  if (code !== 0) process.exit(code ?? 1)
}

async function node(args, options) {
  check(await runWithRecentNode(args, options))
}

function install() {
  const hash = createHash('sha256').update(readFileSync('package-lock.json')).digest('hex')
  if (existsSync(INSTALLED) && readFileSync(INSTALLED, 'utf8') === hash) return
  // `npm ci` would delete the packaged Node that may be running this script. No dependency needs
  // its install script, and without them no compiler is called for.
  const verb = existsSync('node_modules') ? 'install --no-save' : 'ci'
  const command = `npm ${verb} --global=false --prefix . --ignore-scripts --include=dev --include=optional --no-audit --no-fund --loglevel=error`
  check(spawnSync(command, { stdio: ['ignore', 2, 2], shell: true }).status)
  writeFileSync(INSTALLED, hash)
}

async function writeKernelConstants() {
  await node(['scripts/kernel-constants.mjs'])
}

/** The DRAM kernel is compiled to text, which any bundler can take in. */
async function buildKernel() {
  await writeKernelConstants()
  const flags =
    '-O3 --converge --noAssert --runtime stub --enable simd --use abort= --outFile generated/kernel.wasm'
  await node([
    'node_modules/assemblyscript/bin/asc.js',
    'src/sim/dram/kernel/assembly/index.ts',
    ...flags.split(' '),
  ])
  writeFileSync('generated/kernel.base64', readFileSync('generated/kernel.wasm', 'base64'))
}

/** Node's rules for modules want the endings that the sources leave out. */
async function buildTypes() {
  rmSync('out/types', { recursive: true, force: true })
  await node(['node_modules/ts7/bin/tsc', '--project', 'tsconfig.library.json'])
  for (const name of readdirSync('out/types', { recursive: true }).filter((each) =>
    each.endsWith('.d.ts'),
  )) {
    const path = join('out/types', name)
    const ending = (to) => (existsSync(join(dirname(path), `${to}.d.ts`)) ? '.js' : '/index.js')
    writeFileSync(
      path,
      readFileSync(path, 'utf8').replace(
        /(?<=(?:from |import[ (])['"])\.[^'"]*/g,
        (to) => to + ending(to),
      ),
    )
  }
}

async function build() {
  install()
  console.error('Building Bankwise...')
  await buildKernel()
  await node(['node_modules/electron-vite/bin/electron-vite.js', 'build', '--logLevel', 'warn'])
  await buildTypes()
}

/** A failure is no error: the workbench then opens in the browser, and says so. */
async function fetchElectron() {
  if (existsSync('node_modules/electron/path.txt')) return
  console.error("Fetching Electron's binary...")
  const options = { stdio: 'ignore', timeout: ELECTRON_DOWNLOAD_MS }
  await runWithRecentNode(['node_modules/electron/install.js'], options)
}

const TASKS = {
  build,
  async start(args) {
    await build()
    if (args.length === 0) await fetchElectron()
    await node(['bin.mjs', 'ui', ...args])
  },
  async test(args) {
    await build()
    await node(['node_modules/vitest/vitest.mjs', 'run', ...args])
  },
  async full(args) {
    process.env.FULL = '1'
    await TASKS.test(args)
  },
  async docs() {
    await TASKS.test(['e2e/docs', '--update', '--testNamePattern', 'registries'])
  },
  async bench(args) {
    await build()
    const named = BENCHMARKS.includes(args[0])
    for (const name of named ? [args[0]] : BENCHMARKS) {
      await node([`bench/${name}.mjs`, ...args.slice(Number(named))])
    }
  },
  async check() {
    install()
    // The kernel imports them, and the import rules and knip follow its imports.
    await writeKernelConstants()
    // ESLint takes as long as the others together, so they run beside it.
    const linted = runWithRecentNode([
      'node_modules/eslint/bin/eslint.js',
      '--max-warnings',
      '0',
      '.',
    ])
    const codes = [
      await runWithRecentNode(['node_modules/prettier/bin/prettier.cjs', '--check', '.']),
      await runWithRecentNode(['node_modules/ts7/bin/tsc']),
      await runWithRecentNode(['node_modules/dependency-cruiser/bin/dependency-cruise.mjs', 'src']),
      await runWithRecentNode(['node_modules/knip/bin/knip.js']),
      await linted,
    ]
    codes.forEach(check)
  },
}

const [task, ...args] = process.argv.slice(2)
await TASKS[task](args)

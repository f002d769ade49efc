// Inside sim, a stage may import only those before it.
const STAGES = [
  'base',
  'workload',
  'chip',
  'plan',
  'design',
  'layout',
  'mapping',
  'dram',
  'experiment',
  'studies',
]

const forbid = (name, from, to) => ({ name, severity: 'error', from, to })

module.exports = {
  forbidden: [
    forbid('no-cycles', {}, { circular: true }),
    forbid('resolvable', {}, { couldNotResolve: true, pathNot: '\\?raw$' }),
    forbid('sim-imports-only-sim', { path: '^src/sim' }, { path: '^src/(?!sim/)' }),
    forbid('shared-imports-only-sim', { path: '^src/shared' }, { path: '^src/(?!sim/|shared/)' }),
    forbid(
      'renderer-stays-out-of-main',
      { path: '^src/(renderer|preload)' },
      { path: '^src/main' },
    ),
    forbid(
      'main-stays-out-of-renderer',
      { path: '^src/main' },
      { path: '^src/(renderer|preload)' },
    ),
    forbid('node-only-in-main', { path: '^src/(?!main/)' }, { dependencyTypes: ['core'] }),
    forbid(
      'sqlite-only-in-store',
      { path: '^src/(?!main/store/)' },
      { path: 'node_modules/(@types/)?better-sqlite3/' },
    ),
    forbid(
      'react-only-in-renderer',
      { path: '^src/(?!renderer/)' },
      { path: 'node_modules/(@types/)?react(-dom)?/' },
    ),
    forbid(
      'electron-only-in-its-shell',
      { path: '^src/(?!main/desktop/|preload/)' },
      { path: 'node_modules/electron/', reachable: true },
    ),
    forbid(
      'shells-sit-on-top',
      { path: '^src/main/(api|store|jobs|export|files|project|plugins|slurm|library)' },
      { path: '^src/main/(cli|web|desktop)' },
    ),
    forbid(
      'a-study-cannot-read-the-printed-values',
      { path: '^src/sim/(?!studies/report)' },
      { path: '^src/sim/studies/report|resources/claims' },
    ),
    ...STAGES.slice(0, -1).map((stage, index) =>
      forbid(
        `${stage}-against-the-flow`,
        { path: `^src/sim/${stage}/` },
        { path: `^src/sim/(${STAGES.slice(index + 1).join('|')})/` },
      ),
    ),
  ],
  options: {
    doNotFollow: { path: 'node_modules' },
    tsPreCompilationDeps: true,
    tsConfig: { fileName: 'tsconfig.json' },
    enhancedResolveOptions: {
      exportsFields: ['exports'],
      conditionNames: ['import', 'require', 'node', 'default', 'types'],
    },
  },
}

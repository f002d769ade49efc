// Inside sim and inside shared, a folder may import only those before it.
const COMMON_MODEL = ['base', 'workload', 'chip', 'plan', 'layout', 'mapping', 'dram']
const SIM_FOLDERS = [...COMMON_MODEL, 'methods', 'experiment', 'run', 'search', 'explain', 'study']
const SHARED_FOLDERS = ['records', 'text', 'figure', 'compare', 'api']

// A paper's study reads the results of runs, so it lies on top although its folder is in methods/.
const STUDIES = '^src/sim/methods/([^/]+/study/|studies)'

const forbid = (name, from, to) => ({ name, severity: 'error', from, to })

const oneWay = (root, folders) =>
  folders
    .slice(0, -1)
    .map((folder, index) =>
      forbid(
        `${folder}-against-the-flow`,
        { path: `^${root}/${folder}/`, pathNot: STUDIES },
        { path: `^${root}/(${folders.slice(index + 1).join('|')})/` },
      ),
    )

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
      { path: '^src/main/(api|store|jobs|export|files|project|plugins|slurm|library|stored)' },
      { path: '^src/main/(cli|web|desktop)' },
    ),
    forbid(
      'a-study-cannot-read-the-printed-values',
      { path: '^src/sim/(?!study/report)' },
      { path: '^src/sim/study/report|resources/claims' },
    ),
    forbid('studies-sit-on-top', { path: '^src/sim/', pathNot: STUDIES }, { path: STUDIES }),
    forbid(
      'common-model-imports-no-method',
      { path: `^src/sim/(${COMMON_MODEL.join('|')})/` },
      { path: '^src/sim/methods/' },
    ),
    forbid(
      'papers-are-reached-through-the-registries',
      { path: '^src/sim/(?!methods/)' },
      { path: '^src/sim/methods/(?!best/|given/)[^/]+/' },
    ),
    forbid(
      'methods-are-loaded-in-one-order',
      { path: '^src/(?!sim/methods/index)' },
      { path: '^src/sim/methods/[^/]+/index' },
    ),
    forbid(
      'policies-are-reached-through-their-list',
      { path: '^src/(?!sim/dram/controller/)' },
      { path: '^src/sim/dram/controller/(scheduler|page-policy|refresh-policy)' },
    ),
    ...oneWay('src/sim', SIM_FOLDERS),
    ...oneWay('src/shared', SHARED_FOLDERS),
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

import { figureOfStudy } from '../../shared/figure/of-study'
import { parseSpec } from '../../sim/experiment/spec'
import { openNetwork } from '../../sim/workload/read-network'
import { summarize } from '../../sim/workload/summary'
import { describeRequests } from '../../sim/workload/workload'
import type * as Exporter from '../export/export'
import { loadBounds, searchMappingFor, takeAway } from './best'
import { catalog } from './catalog'
import { api, findExperimentId } from './context'
import { ordersOn, saveDesign, searchDesigns } from './designs'
import { createExperiment, readExperiment, loadResults, expandStoredSpec } from './experiments'
import { loadPlanView, waterfallOf } from './explain'
import { listLibrary } from './library'
import {
  loadBankReport,
  exportPerfetto,
  exportPrograms,
  loadBankSplit,
  loadTimeline,
} from './on-chip'
import { duplicateExperiment, updateExperiment } from './manage'
import { PROJECT_ROUTES } from './project-routes'
import { runStudy } from './studies'
import {
  addMask,
  readBlobBytes,
  importNetwork,
  networkIn,
  findWorkload,
  importedWorkloads,
  importUpload,
  linkTrace,
  uploadPart,
  writeWorkloadYaml,
} from './workloads'

/** ECharts and the PDF libraries are slow to load, and most commands need neither. */
const exporter = (): Promise<typeof Exporter> => import('../export/export')

export const router = api.router({
  catalog: api.catalog.handler(({ context }) =>
    catalog(context.store.accelerators.all(), listLibrary(context.store).devices),
  ),
  exportFigure: api.exportFigure.handler(async ({ input: { figure, title, options } }) =>
    (await exporter()).exportFigure(figure, title, options),
  ),
  ...PROJECT_ROUTES,
  commands: api.commands.handler(({ context, signal }) => context.requests.listen(signal)),
  workloads: {
    list: api.workloads.list.handler(({ context }) => importedWorkloads(context.store)),
    importNetwork: api.workloads.importNetwork.handler(({ context, input }) =>
      importNetwork(context.store, input),
    ),
    importMask: api.workloads.importMask.handler(({ context, input }) =>
      addMask(context.store, input),
    ),
    dimensionsOf: api.workloads.dimensionsOf.handler(
      async ({ input }) =>
        openNetwork(await readBlobBytes(input.content), input.fileName).dimensions,
    ),
    preview: api.workloads.preview.handler(async ({ input }) => summarize(await networkIn(input))),
    yaml: api.workloads.yaml.handler(({ context, input }) =>
      writeWorkloadYaml(context.store, input.workload),
    ),
    linkTrace: api.workloads.linkTrace.handler(({ context, input }) =>
      linkTrace(context.store, input.path),
    ),
    upload: api.workloads.upload.handler(async ({ context, input }) =>
      uploadPart(context.store, await readBlobBytes(input.part), input.upload),
    ),
    importUpload: api.workloads.importUpload.handler(({ context, input }) =>
      importUpload(context.store, input.upload, input.fileName),
    ),
    inspect: api.workloads.inspect.handler(({ context, input }) => {
      const workload = findWorkload(context.store, input.workload)
      return workload.kind === 'network'
        ? summarize(workload, input.bits)
        : { requests: describeRequests(workload) }
    }),
    ofRun: api.workloads.ofRun.handler(({ context: { store }, input }) =>
      store.workloads.get(store.runs.workloadHash(input.run)),
    ),
  },
  studies: {
    run: api.studies.run.handler(({ context, input }) =>
      runStudy(context.store, context.studies, input.study, input.traces),
    ),
    figure: api.studies.figure.handler(async ({ input: { figure, options } }) =>
      (await exporter()).exportFigure(figureOfStudy(figure), figure.title, options),
    ),
  },
  designs: {
    search: api.designs.search.handler(({ context, input }) =>
      searchDesigns(context.store, context.searches, input),
    ),
    progress: api.designs.progress.handler(({ context, input }) =>
      context.searches.progress(input.search),
    ),
    cancel: api.designs.cancel.handler(({ context, input }) =>
      context.searches.cancel(input.search),
    ),
    orders: api.designs.orders.handler(({ context, input }) => ordersOn(context.store, input)),
    save: api.designs.save.handler(({ context, input }) => saveDesign(context.store, input)),
  },
  best: {
    bounds: api.best.bounds.handler(({ context, input }) => loadBounds(context.store, input)),
    takeAway: api.best.takeAway.handler(({ context, input }) => takeAway(context.store, input)),
    mapping: api.best.mapping.handler(({ context, input }) =>
      searchMappingFor(context.store, context.studies, input.spec),
    ),
  },
  onChip: {
    timeline: api.onChip.timeline.handler(({ context, input }) => loadTimeline(context, input)),
    perfetto: api.onChip.perfetto.handler(({ context, input }) => exportPerfetto(context, input)),
    split: api.onChip.split.handler(({ context, input }) => loadBankSplit(context.store, input)),
    banks: api.onChip.banks.handler(({ context, input }) => loadBankReport(context, input)),
    programs: api.onChip.programs.handler(({ context, input }) =>
      exportPrograms(context.store, input),
    ),
  },
  experiments: {
    read: api.experiments.read.handler(({ context, input }) =>
      readExperiment(context.store, input.fileName, input.yaml),
    ),
    list: api.experiments.list.handler(({ context, input }) =>
      context.store.experiments.list(input),
    ),
    summary: api.experiments.summary.handler(({ context, input }) =>
      context.store.experiments.find(input.experiment),
    ),
    update: api.experiments.update.handler(({ context: { store, runner }, input }) =>
      updateExperiment(store, runner, input.experiment, input.changes),
    ),
    duplicate: api.experiments.duplicate.handler(({ context, input }) =>
      duplicateExperiment(context.store, input.experiment, input.projectId),
    ),
    count: api.experiments.count.handler(
      ({ context, input }) => expandStoredSpec(context.store, parseSpec(input.spec)).length,
    ),
    create: api.experiments.create.handler(async ({ context: { store, runner }, input }) => {
      const id = createExperiment(store, runner, input.projectId, input.spec)
      const summary = store.experiments.find(id)
      await runner.start(id, input.slurm)
      return summary
    }),
    get: api.experiments.get.handler(({ context, input }) =>
      loadResults(context.store, input.experiment, input.layers),
    ),
    collect: api.experiments.collect.handler(({ context, input }) =>
      context.cluster.collect(findExperimentId(context, input)),
    ),
    details: api.experiments.details.handler(({ context, input }) =>
      context.store.runs.details(findExperimentId(context, input), input.comparison),
    ),
    plan: api.experiments.plan.handler(({ context, input }) => loadPlanView(context.store, input)),
    waterfall: api.experiments.waterfall.handler(({ context, input }) =>
      waterfallOf(context.store, context.studies, input),
    ),
    progress: api.experiments.progress.handler(({ context, input }) =>
      context.store.runs.progress(findExperimentId(context, input)),
    ),
    wait: api.experiments.wait.handler(({ context, input }) =>
      context.runner.wait(findExperimentId(context, input)),
    ),
    cancel: api.experiments.cancel.handler(({ context, input }) =>
      context.runner.cancel(findExperimentId(context, input)),
    ),
    resume: api.experiments.resume.handler(({ context, input }) =>
      context.runner.resume(findExperimentId(context, input), input.slurm),
    ),
    export: api.experiments.export.handler(async ({ context, input }) =>
      (await exporter()).exportExperiment(
        loadResults(context.store, input.experiment),
        input.options,
      ),
    ),
  },
})

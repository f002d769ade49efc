import { parseSpec } from '../../../sim/experiment/spec'
import { api, findExperimentId } from '../context'
import { createExperiment, readExperiment, loadResults, expandStoredSpec } from '../experiments'
import { buildSourceToRepeat } from '../experiment-source'
import { loadPlanView, buildWaterfall } from '../explain'
import { loadExporter } from '../exporter'
import { duplicateExperiment, updateExperiment } from '../manage'

export const EXPERIMENTS_ROUTES = {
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
    update: api.experiments.update.handler(({ context: { store, queue }, input }) =>
      updateExperiment(store, queue, input.experiment, input.changes, input.expected),
    ),
    duplicate: api.experiments.duplicate.handler(({ context, input }) =>
      duplicateExperiment(context.store, input.experiment, input.projectId),
    ),
    count: api.experiments.count.handler(
      ({ context, input }) => expandStoredSpec(context.store, parseSpec(input.spec)).length,
    ),
    create: api.experiments.create.handler(async ({ context: { store, queue }, input }) => {
      const id = createExperiment(store, queue, input.projectId, input.spec, input.source)
      const summary = store.experiments.find(id)
      await queue.start(id, input.slurm)
      return summary
    }),
    get: api.experiments.get.handler(({ context, input }) =>
      loadResults(context.store, input.experiment, input.layers),
    ),
    source: api.experiments.source.handler(({ context, input }) =>
      buildSourceToRepeat(context.store, findExperimentId(context, input)),
    ),
    collect: api.experiments.collect.handler(({ context, input }) =>
      context.queue.collect(findExperimentId(context, input)),
    ),
    details: api.experiments.details.handler(({ context, input }) =>
      context.store.runs.details(findExperimentId(context, input), input.comparison),
    ),
    plan: api.experiments.plan.handler(({ context, input }) => loadPlanView(context.store, input)),
    waterfall: api.experiments.waterfall.handler(({ context, input }) =>
      buildWaterfall(context, input),
    ),
    progress: api.experiments.progress.handler(({ context, input }) =>
      context.store.runs.progress(findExperimentId(context, input)),
    ),
    wait: api.experiments.wait.handler(({ context, input }) =>
      context.queue.wait(findExperimentId(context, input)),
    ),
    cancel: api.experiments.cancel.handler(({ context, input }) =>
      context.queue.cancel(findExperimentId(context, input)),
    ),
    resume: api.experiments.resume.handler(({ context, input }) =>
      context.queue.resume(findExperimentId(context, input), input.slurm),
    ),
    export: api.experiments.export.handler(async ({ context, input }) =>
      (await loadExporter()).exportExperiment(
        loadResults(context.store, input.experiment),
        input.options,
      ),
    ),
  },
}

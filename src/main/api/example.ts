import sweepText from '../../../resources/examples/buffer-grid.yaml?raw'
import papersText from '../../../resources/examples/five-papers.yaml?raw'
import { DEFINITION } from '../../shared/api/saved'
import { parseYaml } from '../../sim/base/yaml'
import type { ExperimentQueue } from '../jobs/experiment-queue'
import type { Store } from '../store/store'
import { createExperiment } from './experiments'

/** A project whose runs are done here and now, like any other. Returns the id of the view to open. */
export async function createExample(store: Store, queue: ExperimentQueue): Promise<string> {
  const { view, experiments } = store.atomically(() => {
    const { id } = store.projects.createAnother('Example')
    const experiments = [papersText, sweepText].map((text) =>
      createExperiment(store, queue, id, parseYaml(text, 'example').value),
    )
    const [papers, sweep] = experiments.map((experiment) =>
      store.runs.progress(experiment).map((run) => run.id),
    )
    const save = (name: string, definition: object): string =>
      store.saved.add(id, name, DEFINITION.parse(definition)).id
    const against = (metric: string): object => ({
      runs: papers,
      plot: { kind: 'bars', metric, baseline: 'romanet', mean: true },
    })
    const view = save('Five papers against ROMANet', { kind: 'view', ...against('latencyUs') })
    save('Traffic by buffer size', {
      kind: 'view',
      runs: sweep,
      plot: { kind: 'heat', metric: 'dramBytes' },
    })
    const panels = [
      { source: against('latencyUs'), edits: { caption: 'Latency' } },
      { source: against('energyPj'), edits: { caption: 'Energy' } },
    ]
    save('Latency and energy', { kind: 'figure', columns: 2, across: 2, panels })
    return { view, experiments }
  })
  for (const experiment of experiments) await queue.start(experiment)
  return view
}

import { parseSpec } from '../../../sim/experiment/spec'
import { api } from '../context'
import { expandStoredSpec } from '../experiments'

export const DRAFTS_ROUTES = {
  drafts: {
    list: api.drafts.list.handler(({ context: { store }, input: { projectId } }) => {
      const drafts = store.drafts.list(projectId)
      const changesAny = drafts.some(({ key }) => /^\d+$/.test(key))
      const experiments = changesAny ? store.experiments.listInProject(projectId) : []
      return drafts.map((draft) => ({
        ...draft,
        experiment: experiments.find(({ id }) => id === draft.key)?.name ?? null,
      }))
    }),
    get: api.drafts.get.handler(({ context, input }) => context.store.drafts.find(input) ?? null),
    // Each keystroke is a write, so none waits for the disk.
    save: api.drafts.save.handler(({ context: { store }, input }) =>
      store.atomicallyWithoutSync(() => {
        store.projects.get(input.projectId)
        store.drafts.save(input)
      }),
    ),
    discard: api.drafts.discard.handler(({ context: { store }, input }) =>
      store.atomically(() => store.drafts.discard(input, input.text)),
    ),
    // A stand-in experiment resolves the names exactly as the real one will.
    hardware: api.drafts.hardware.handler(({ context, input: { preset, device } }) => {
      const spec = { workloads: ['random'], schemes: ['rbc'], accelerator: preset, dram: device }
      const [run] = expandStoredSpec(context.store, parseSpec(spec))
      const { accelerator, dram } = run!.settings
      return { accelerator, dram }
    }),
  },
}

import { expect } from 'vitest'
import { DEVICES } from '../../src/sim/dram/standards/device'
import { ACCELERATORS } from '../../src/sim/chip/accelerator'

export const ONE_LAYER = 'name: tiny\nlayers: [{ name: g1, kind: matmul, m: 64, n: 32, k: 16 }]\n'
export const TRACE = '0x0 R\n0x40 W\n0x1000 R\n'

export const buildChip = (name, clockMHz) => ({ ...ACCELERATORS.get('default'), name, clockMHz })
export const buildDevice = (name, tCkNs) => ({ ...DEVICES.get('DDR4-2400R-4Gb-x8'), name, tCkNs })
export const ownScheme = (name) => ({ name, planner: 'romanet' })

export async function getRuns(api, experiment) {
  await api.experiments.wait({ experiment })
  return (await api.experiments.get({ experiment, layers: false })).runs
}

/** What must be the same when runs are repeated. */
export const listOutcomes = (runs) =>
  runs.map(({ workload, scheme, settings, status, metrics, provenance }) => ({
    workload,
    scheme,
    settings,
    status,
    metrics,
    workloadHash: provenance.workloadHash,
  }))

/** Does "Change and run again" with no change, and expects the same runs. `compared` gives what must not differ. */
export async function repeatExactly(api, experiment, compared = listOutcomes) {
  const { projectId } = await api.experiments.summary({ experiment })
  const { yaml, notes } = await api.experiments.source({ experiment })
  const { spec } = await api.experiments.read({ fileName: 'again.yaml', yaml })
  const { id } = await api.experiments.create({ projectId, spec, source: yaml })
  const runs = await getRuns(api, id)
  expect(compared(runs)).toEqual(compared(await getRuns(api, experiment)))
  return { id, yaml, notes, runs }
}

/** Takes a project to another data folder, or the same. Returns the copy's experiments, the oldest first. */
export async function transfer(from, projectId, to) {
  const content = await from.projects.export({ projectId })
  const { project, warnings } = await to.projects.import({ fileName: 'p.bankwise', content })
  const experiments = (await to.experiments.list({ projectId: project.id })).toReversed()
  return { projectId: project.id, warnings, experiments: experiments.map(({ id }) => id) }
}

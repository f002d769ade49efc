import densities from '../../../../../resources/studies/dasc-densities.yaml?raw'
import { z } from 'zod'
import { parseYaml } from '../../../base/yaml'
import type { StudyExperiment } from '../../../study/study'

export const NETWORKS = ['alexnet', 'vgg16', 'resnet50']
export const STEPS = [1, 2, 4, 16]
export const BASELINES = ['drmap', 'drmaps']

/** The DRAM of Table II, with Ramulator's defaults for what it leaves out. */
export const DRAM = { device: 'DDR4-2400R-4Gb-x8', ranks: 1, scheduler: 'fr-fcfs' }
const FLAG_BUFFERS = { indexKiB: 4, nzKiB: 4 }

/** The schemes that lie between the paper's three. */
export const VARIANTS = {
  schedule: 'drmaps with the block schedule',
  allBanks: 'drmaps over all banks',
  tileBased: 'dasc, tile-based',
  mapBased: 'dasc, map-based',
  plain: 'plain dense',
}

export function nameSearchedScheme(baseline: string, step: number): string {
  return `${baseline}, step ${step}`
}

export function listExperiments(): StudyExperiment[] {
  const byNetwork = z.record(z.string(), z.unknown()).parse(parseYaml(densities, 'densities').value)
  const common = { isolate: ['conv'], accelerator: 'dasc', dram: DRAM }
  const scheme = (name: string, preset: string, parts: object = {}): object => ({
    name,
    preset,
    planner: FLAG_BUFFERS,
    ...parts,
  })
  const schemes = [
    ...['dasc', ...BASELINES].map((name) => scheme(name, name)),
    scheme(VARIANTS.schedule, 'dasc', { mapping: 'drmap' }),
    scheme(VARIANTS.allBanks, 'drmaps', { mapping: 'rbc' }),
    scheme(VARIANTS.tileBased, 'dasc', {
      planner: { ...FLAG_BUFFERS, halo: 'none' },
      layout: { basis: 'tile' },
    }),
    scheme(VARIANTS.mapBased, 'dasc', { layout: { basis: 'map' } }),
    scheme(VARIANTS.plain, 'drmaps', { layout: 'tile' }),
    ...BASELINES.flatMap((baseline) =>
      STEPS.map((step) =>
        scheme(nameSearchedScheme(baseline, step), baseline, { planner: { step } }),
      ),
    ),
  ]
  return [
    ...NETWORKS.map((name) => ({
      name,
      spec: { workloads: [name], ...common, schemes, density: byNetwork[name] },
    })),
    { name: 'dense', spec: { workloads: NETWORKS, ...common, schemes: ['dasc', 'drmap'] } },
  ]
}

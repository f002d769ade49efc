import type { Catalog } from '../../shared/records/records'
import { listFormFields } from '../../sim/base/form'
import type { Part } from '../../sim/base/part'
import type { Entry } from '../../sim/base/registry'
import { ACCELERATORS } from '../../sim/chip/accelerator'
import { DEVICES } from '../../sim/dram/standards/device'
import { METRICS } from '../../sim/run/metrics'
import { SCHEMES } from '../../sim/experiment/schemes'
import { LAYOUTS, MAPPINGS, PLANNERS } from '../../sim/methods'
import { STUDIES } from '../../sim/methods/studies'
import { NETWORKS } from '../../sim/workload/bundled'

export function catalog(accelerators = ACCELERATORS, ownDevices: readonly Entry[] = []): Catalog {
  const plain = ({ name, description }: Entry): Entry => ({ name, description })
  const cited = (entry: Entry & Pick<Part<unknown>, 'citation'>): typeof entry => ({
    ...plain(entry),
    citation: entry.citation,
  })
  const part = (entry: Part<unknown>): Catalog['planners'][number] => ({
    ...cited(entry),
    options: listFormFields(entry.options),
  })
  return {
    schemes: SCHEMES.entries,
    networks: NETWORKS.entries.map((entry) => ({
      ...plain(entry),
      source: entry.source,
      dimensions: entry.dimensions,
    })),
    devices: [...DEVICES.entries, ...ownDevices].map(plain),
    accelerators: accelerators.entries,
    metrics: METRICS.entries,
    planners: PLANNERS.entries.map(part),
    layouts: LAYOUTS.entries.map(part),
    mappings: MAPPINGS.entries.map(part),
    studies: STUDIES.entries.map((study) => ({ ...cited(study), takesTraces: study.takesTraces })),
  }
}

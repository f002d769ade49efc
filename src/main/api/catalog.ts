import type { Catalog } from '../../shared/records'
import type { Entry } from '../../sim/base/registry'
import { ACCELERATORS } from '../../sim/chip/accelerator'
import { DEVICES } from '../../sim/dram/device'
import { METRICS } from '../../sim/experiment/metrics'
import { SCHEMES } from '../../sim/experiment/schemes'
import { LAYOUTS } from '../../sim/layout'
import { MAPPINGS } from '../../sim/mapping'
import { PLANNERS } from '../../sim/plan/planners'
import { STUDIES } from '../../sim/studies'
import { NETWORKS } from '../../sim/workload/bundled'

export function catalog(accelerators = ACCELERATORS): Catalog {
  const plain = ({ name, description }: Entry): Entry => ({ name, description })
  const cited = (entry: Catalog['planners'][number]): Catalog['planners'][number] => ({
    ...plain(entry),
    citation: entry.citation,
  })
  return {
    schemes: SCHEMES.entries,
    networks: NETWORKS.entries.map((entry) => ({
      ...plain(entry),
      source: entry.source,
      dimensions: entry.dimensions,
    })),
    devices: DEVICES.entries.map(plain),
    accelerators: accelerators.entries,
    metrics: METRICS.entries,
    planners: PLANNERS.entries.map(cited),
    layouts: LAYOUTS.entries.map(cited),
    mappings: MAPPINGS.entries.map(cited),
    studies: STUDIES.entries.map((study) => ({ ...cited(study), takesTraces: study.takesTraces })),
  }
}

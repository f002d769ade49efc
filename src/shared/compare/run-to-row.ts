import { isRecord } from '../../sim/base/schema'
import { deviceName } from '../../sim/dram/standards/device'
import type { SourcedRun } from '../records/records'
import { describeValue } from '../text/words'
import { TOTAL_SRAM } from './labels'
import { referToExperiment } from './references'
import type { Row } from './row'

const LONGEST_VALUE = 200

/** A short stand-in for a long value: its FNV-1a hash. */
function digest(text: string): string {
  let hash = 0x811c9dc5
  for (let index = 0; index < text.length; index++)
    hash = Math.imul(hash ^ text.charCodeAt(index), 0x01000193)
  return `#${(hash >>> 0).toString(16)}`
}

/** Adds each leaf of a nested value under its dotted path. */
function flatten(value: unknown, path: string, into: Map<string, string>): void {
  if (isRecord(value)) {
    for (const key in value) flatten(value[key], `${path}.${key}`, into)
  } else if (value !== undefined && value !== null) {
    const text = describeValue(value)
    into.set(path, text.length > LONGEST_VALUE ? digest(text) : text)
  }
}

function collectFacets(run: SourcedRun): Map<string, string> {
  const { experiment, provenance, point, settings } = run
  const { notes, ...accelerator } = settings.accelerator
  const { device, ...dram } = settings.dram
  const { inputKiB, weightKiB, outputKiB } = accelerator.buffers
  const facets = new Map([
    ['workload', run.workload],
    ['scheme', run.scheme],
  ])
  // What was swept comes first, as that is what tells cases apart for people.
  for (const path in point) facets.set(path, describeValue(point[path]))
  const swept = [...facets.keys()]
  facets.set('dram.device', deviceName(device))
  flatten(accelerator, 'accelerator', facets)
  flatten(dram, 'dram', facets)
  flatten(settings.cpu, 'cpu', facets)
  flatten(settings.scheme, 'scheme', facets)

  // A sweep overrides the experiment's own density and isolated layers.
  const shaping = new Map<string, string>()
  flatten(experiment.density, 'density', shaping)
  flatten(experiment.isolate, 'isolate', shaping)
  for (const [path, value] of shaping)
    if (!swept.some((over) => `${path}.`.startsWith(`${over}.`))) facets.set(path, value)

  facets.set(TOTAL_SRAM, String(inputKiB + weightKiB + outputKiB))
  facets.set('deviceContent', digest(JSON.stringify(device)))
  facets.set('workloadContent', `#${provenance.workloadHash.slice(0, 8)}`)
  facets.set('modelVersion', String(provenance.modelVersion))
  facets.set('experiment', referToExperiment(experiment.id))
  return facets
}

/** A run, finished or not, as a row. Each of its settings becomes a facet. */
export function toRow(run: SourcedRun): Row {
  const { id, metrics, layers, experiment, point } = run
  return { id, facets: collectFacets(run), metrics, layers, origin: { experiment, point, run } }
}

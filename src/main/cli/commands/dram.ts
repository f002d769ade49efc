import { statSync } from 'node:fs'
import { formatValue } from '../../../shared/text/units'
import { InputError } from '../../../sim/base/errors'
import { grouped } from '../../../sim/base/math'
import { overlay, validate } from '../../../sim/base/schema'
import { computeDramEnergy, withExchanges } from '../../../sim/dram/energy/energy'
import { chipsPerRank, DRAM_SETTINGS, type DramSettings } from '../../../sim/dram/system'
import { METRICS } from '../../../sim/run/metrics'
import { runRequests } from '../../../sim/run/requests/simulate'
import { migrationMetrics, requestMetrics } from '../../../sim/run/tally'
import { findMapping } from '../../../sim/methods'
import { generatedWorkload } from '../../../sim/workload/workload'
import { streamFile } from '../../files/traces'
import { loadDramConfig, type OutputFlags, withMapRead, withOutputs } from '../../files/dram'
import { energyRows } from '../energy-rows'
import { parseOverride } from '../overrides'
import { type JsonFlag, print, table } from '../print'

const DEFAULT_MAPPING = 'row:bank:bankgroup:column'

export interface DramFlags extends JsonFlag, OutputFlags, Partial<Omit<DramSettings, 'device'>> {
  readonly device: string
  readonly mapping?: string
  readonly option?: readonly string[]
}

export async function dram(trace: string, flags: DramFlags): Promise<void> {
  const {
    json,
    commands,
    requests,
    format,
    device,
    mapping: mappingName,
    option = [],
    ...given
  } = flags
  const config = await loadDramConfig(device, '.')
  const settings = validate(DRAM_SETTINGS, overlay(config.settings, given))
  const { name, ...options } = await withMapRead(
    { name: mappingName ?? config.mapping ?? DEFAULT_MAPPING },
    '.',
  )
  const set = option
    .map((text) => parseOverride(text, '--option', 'window=1000'))
    .map(({ path, value }): [string, unknown] => [path, value])
  const mapping = findMapping(name).create({ ...options, ...Object.fromEntries(set) })
  const readsTwice = mapping.profile !== undefined || mapping.regions !== undefined
  if (readsTwice && statSync(trace, { throwIfNoEntry: false })?.isFile() === false) {
    throw new InputError(`${name} reads a trace twice, so ${trace} must be a file.`)
  }
  const source = generatedWorkload(trace) ?? {
    kind: 'stream',
    name: trace,
    open: () => streamFile(trace),
  }
  const { system, stats, metrics, detail, notes } = await withOutputs(flags, (taps) =>
    runRequests(source, settings, mapping, { taps }),
  )
  const extras = { ...metrics, ...migrationMetrics(stats, system, detail) }

  const { cycles, reads, writes, rowHits, rowMisses, rowConflicts, activity } = stats
  const { activates, refreshes } = activity
  const { bandwidthGBps, peakBandwidthGBps, latencyUs } = requestMetrics(stats, system)
  const avgReadLatencyCycles = reads > 0 ? stats.readLatencyCycles / reads : null
  const energyPj = computeDramEnergy(
    withExchanges(activity, stats.exchanges),
    system.device,
    chipsPerRank(system),
  )
  const counts = { cycles, reads, writes, activates, rowHits, rowMisses, rowConflicts, refreshes }
  const forwardedReads = reads - activity.reads
  const result = {
    ...counts,
    forwardedReads,
    mergedWrites: writes - activity.writes,
    avgReadLatencyCycles,
    ...extras,
  }
  print(flags, { ...result, latencyUs, bandwidthGBps, peakBandwidthGBps, energyPj, notes }, () => {
    const labels = [
      'DRAM cycles',
      'Reads',
      'Writes',
      'Row activations',
      'Row hits',
      'Row misses',
      'Row conflicts',
      'Refreshes',
    ]
    const rows = [
      ...Object.values(counts).map((count, index) => [labels[index]!, grouped(count)]),
      [
        'Mean read latency',
        avgReadLatencyCycles === null ? 'n/a' : `${avgReadLatencyCycles.toFixed(1)} cycles`,
      ],
      ['Time', formatValue(latencyUs, 'µs')],
      ['Bandwidth', formatValue(bandwidthGBps, 'GB/s')],
      ['Peak bandwidth', formatValue(peakBandwidthGBps, 'GB/s')],
      ...Object.entries(extras).map(([key, value]) => {
        const { label, unit } = METRICS.get(key)
        return [label, formatValue(value, unit)]
      }),
      ...energyRows(energyPj),
    ]
    return [
      `${trace} on ${system.device.name}`,
      table(rows, 1),
      ...notes.map((note) => (note.startsWith('Warning: ') ? note : `Note: ${note}`)),
    ].join('\n')
  })
}

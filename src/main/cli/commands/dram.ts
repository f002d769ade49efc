import { formatValue } from '../../../shared/units'
import { grouped } from '../../../sim/base/math'
import { overlay, validate } from '../../../sim/base/schema'
import { dramEnergy } from '../../../sim/dram/energy'
import { chipsPerRank, DRAM_SETTINGS, type DramSettings } from '../../../sim/dram/system'
import { runRequests } from '../../../sim/experiment/requests-run'
import { requestMetrics } from '../../../sim/experiment/tally'
import { findMapping } from '../../../sim/mapping'
import { patternOf } from '../../../sim/workload/trace/pattern'
import { streamFile } from '../../files/traces'
import { dramConfigOf, type OutputFlags, withMapRead, withOutputs } from '../dram-files'
import { energyRows } from '../energy-rows'
import { type JsonFlag, print, table } from '../print'

const DEFAULT_MAPPING = 'row:bank:bankgroup:column'

export interface DramFlags extends JsonFlag, OutputFlags, Partial<Omit<DramSettings, 'device'>> {
  readonly device: string
  readonly mapping?: string
}

export async function dram(trace: string, flags: DramFlags): Promise<void> {
  const { json, commands, requests, format, device, mapping: mappingName, ...given } = flags
  const config = await dramConfigOf(device, '.')
  const settings = validate(DRAM_SETTINGS, overlay(config.settings, given))
  const { name, ...options } = await withMapRead(
    { name: mappingName ?? config.mapping ?? DEFAULT_MAPPING },
    '.',
  )
  const mapping = findMapping(name).create(options)
  const source = patternOf(trace) ?? { kind: 'stream', name: trace, chunks: streamFile(trace) }
  const { system, stats, notes } = await withOutputs(flags, (taps) =>
    runRequests(source, settings, mapping, taps),
  )

  const { cycles, reads, writes, rowHits, rowMisses, rowConflicts, activity } = stats
  const { activates, refreshes } = activity
  const { bandwidthGBps, peakBandwidthGBps, latencyUs } = requestMetrics(stats, system)
  const avgReadLatencyCycles = reads > 0 ? stats.readLatencyCycles / reads : null
  const energyPj = dramEnergy(activity, system.device, chipsPerRank(system))
  const counts = { cycles, reads, writes, activates, rowHits, rowMisses, rowConflicts, refreshes }
  const forwardedReads = reads - activity.reads
  const result = {
    ...counts,
    forwardedReads,
    mergedWrites: writes - activity.writes,
    avgReadLatencyCycles,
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
      ...energyRows(energyPj),
    ]
    return [
      `${trace} on ${system.device.name}`,
      table(rows, 1),
      ...notes.map((note) => `Note: ${note}`),
    ].join('\n')
  })
}

import { formatValue } from '../../../shared/text/units'
import { grouped } from '../../../sim/base/math'
import { overlay, validate } from '../../../sim/base/schema'
import { computeDramEnergy, withExchanges } from '../../../sim/dram/energy/energy'
import { chipsPerRank, DRAM_SETTINGS, type DramSettings } from '../../../sim/dram/system'
import { METRICS } from '../../../sim/run/metrics'
import { migrationMetrics, requestMetrics } from '../../../sim/run/tally'
import { findMapping } from '../../../sim/methods'
import { loadDramConfig, type OutputFlags, withMapRead } from '../../files/dram'
import { runOnce } from '../../jobs/executors/once'
import { DRAM_TRACE } from '../../jobs/kinds/dram-trace'
import { energyRows } from '../energy-rows'
import { parseOverride } from '../overrides'
import { type JsonFlag, print, table } from '../print'

const DEFAULT_MAPPING = 'row:bank:bankgroup:column'

export interface DramFlags extends JsonFlag, OutputFlags, Partial<Omit<DramSettings, 'device'>> {
  readonly device: string
  readonly mapping?: string
  readonly option?: readonly string[]
}

export async function dram(outDir: string, trace: string, flags: DramFlags): Promise<void> {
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
  const { name: found, module } = findMapping(name)
  const { system, stats, metrics, detail, notes } = await runOnce(
    outDir,
    [{ name: found, module }],
    DRAM_TRACE,
    {
      trace,
      settings,
      mapping: name,
      options: { ...options, ...Object.fromEntries(set) },
      outputs: { commands, requests, format },
    },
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

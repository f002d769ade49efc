import { Registry } from '../base/registry'

export const UNITS = ['count', 'bytes', 'fraction', 'ratio', 'GB/s', 'µs', 'pJ', 'pJ·µs'] as const
export type Unit = (typeof UNITS)[number]

interface Definition {
  readonly label: string
  readonly unit: Unit
  readonly description: string
  /** `null` for a reference value, which no scheme changes. */
  readonly better: 'lower' | 'higher' | null
}

function metric(
  label: string,
  unit: Unit,
  better: Definition['better'],
  description: string,
): Definition {
  return { label, unit, better, description }
}

function commandEnergy(label: string, cause: string): Definition {
  return metric(
    `${label} energy`,
    'pJ',
    'lower',
    `The part of the DRAM energy that goes to ${cause}.`,
  )
}

/** A CSV file has its columns in this order, so a new metric goes last. */
const DEFINITIONS = {
  macs: metric('MACs', 'count', null, 'Dense multiply-accumulates, taps on padding included.'),
  elementsMoved: metric(
    'Elements moved',
    'count',
    'lower',
    'Real elements read from or written to DRAM, before rounding to bursts. A sparse layout moves no zeros.',
  ),
  compulsoryElements: metric(
    'Compulsory elements',
    'count',
    null,
    "Each layer's needed inputs, weights and outputs, once.",
  ),
  lowerBoundElements: metric(
    'Lower bound',
    'count',
    null,
    "Elements that no dense plan avoids: the weights, the network's inputs and outputs, and what cannot stay on chip.",
  ),
  dramBytes: metric('DRAM traffic', 'bytes', 'lower', 'Bytes read and written, in whole bursts.'),
  dramReadBytes: metric('DRAM reads', 'bytes', 'lower', 'Bytes read, in whole bursts.'),
  dramWriteBytes: metric(
    'DRAM writes',
    'bytes',
    'lower',
    'Bytes written, in whole bursts, halo copies included.',
  ),
  dramCycles: metric(
    'DRAM cycles',
    'count',
    'lower',
    'DRAM clock cycles to serve all transfers back to back. With cores, those until the last request is served.',
  ),
  activates: metric('Row activations', 'count', 'lower', 'ACT commands.'),
  rowHitRate: metric(
    'Row hit rate',
    'fraction',
    'higher',
    'The share of requests served by the DRAM that find their row open.',
  ),
  bandwidthGBps: metric(
    'Bandwidth',
    'GB/s',
    'higher',
    'Bytes on the bus over the DRAM cycles. A request that a queued write answers or absorbs is not on it.',
  ),
  peakBandwidthGBps: metric(
    'Peak bandwidth',
    'GB/s',
    null,
    'What the bus carries if it never rests.',
  ),
  computeCycles: metric(
    'Array cycles',
    'count',
    'lower',
    'Accelerator cycles of the array, idle rows and columns included, without filling it.',
  ),
  latencyUs: metric(
    'Latency',
    'µs',
    'lower',
    'The time for one batch, with transfers overlapping compute as far as the buffers allow.',
  ),
  energyPj: metric('Energy', 'pJ', 'lower', 'DRAM, SRAM and MAC energy together.'),
  dramEnergyPj: metric(
    'DRAM energy',
    'pJ',
    'lower',
    'All chips, I/O included. Background and refresh run for the whole latency.',
  ),
  sramEnergyPj: metric(
    'SRAM energy',
    'pJ',
    'lower',
    'Accesses by the array and by transfers, at the energy per bit of one bank.',
  ),
  macEnergyPj: metric(
    'MAC energy',
    'pJ',
    null,
    "MACs times the energy of one at the accelerator's widths.",
  ),
  fallbackShare: metric(
    'Fallback share',
    'fraction',
    'lower',
    "The share of MACs in layers for which the scheme's planner had no plan.",
  ),
  cpuCycles: metric(
    'CPU cycles',
    'count',
    'lower',
    'Cycles until the last core retires its last instruction.',
  ),
  rowConflicts: metric(
    'Row conflicts',
    'count',
    'lower',
    'Requests that find another row open in their bank.',
  ),
  openRowRate: metric(
    'Open-row rate, in order',
    'fraction',
    'higher',
    'For pixel streams: the share of requests whose row is the last one that their bank was asked for.',
  ),
  pairHitRate: metric(
    'Pair rate',
    'fraction',
    'higher',
    "NNAMC's hit rate: all requests but those that directly follow one to another row of their bank. It counts many that must open a row.",
  ),
  toggleGain: metric(
    'Toggle gain',
    'fraction',
    'higher',
    "DReAM's G: the share of the row bits' toggles that its mapping removes.",
  ),
  rowExchanges: metric(
    'Row exchanges',
    'count',
    'lower',
    'Pairs of rows that changed places, rollbacks included.',
  ),
  migrationCycles: metric(
    'Migration cycles',
    'count',
    'lower',
    'DRAM cycles in which rows were exchanged and nothing was served.',
  ),
  migrationEnergyPj: metric(
    'Migration energy',
    'pJ',
    'lower',
    'Two activations and precharges for each exchange. It is part of the DRAM energy.',
  ),
  dramRequests: metric(
    'DRAM requests',
    'count',
    'lower',
    'Bursts read and written or, with dram.burst: false, words of the bus.',
  ),
  dramCommands: metric(
    'DRAM commands',
    'count',
    'lower',
    'Activations, precharges, reads and writes.',
  ),
  rowMisses: metric(
    'Row misses',
    'count',
    'lower',
    'Requests that find no row open in their bank.',
  ),
  groupChangeRate: metric(
    'Bank-group interleaving',
    'fraction',
    'higher',
    "DASC's BIR: the share of requests whose bank group is not that of the request before.",
  ),
  cyclesPerRequest: metric(
    'Cycles per request',
    'ratio',
    'lower',
    "DASC's DCDA: DRAM cycles over requests. It is a rate of service, and no latency.",
  ),
  activateEnergyPj: commandEnergy('Activation', 'ACT commands'),
  prechargeEnergyPj: commandEnergy('Precharge', 'precharges'),
  readEnergyPj: commandEnergy('Read', 'reads, I/O included'),
  writeEnergyPj: commandEnergy('Write', 'writes, termination included'),
  refreshEnergyPj: commandEnergy('Refresh', 'refresh, over the whole latency'),
  standbyEnergyPj: commandEnergy('Standby', 'the background current, over the whole latency'),
  edpPjUs: metric(
    'Energy × latency',
    'pJ·µs',
    'lower',
    "The energy-delay product. Of a trace or a pattern, it takes the DRAM's energy.",
  ),
}

export type MetricName = keyof typeof DEFINITIONS

/** What cannot be computed is `null`. */
export type Metrics = Readonly<Record<MetricName, number | null>>

export interface Metric extends Definition {
  readonly name: MetricName
}

export const METRICS = new Registry<Metric>(
  'metric',
  Object.entries(DEFINITIONS).map(([name, definition]) => ({
    name: name as MetricName,
    ...definition,
  })),
)

/** The values that a metric is always shown beside. */
export const REFERENCES: Partial<Record<MetricName, readonly MetricName[]>> = {
  elementsMoved: ['compulsoryElements', 'lowerBoundElements'],
  bandwidthGBps: ['peakBandwidthGBps'],
}

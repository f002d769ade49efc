import { InputError } from '../../base/errors'
import type { CommandListener } from '../../dram/standards/commands'
import { MappedDram, type RunDetail, type Taps } from '../../dram/mapped-dram'
import type { Slice } from '../../dram/placement'
import { RowOrder } from '../../dram/row-order'
import type { DramStats } from '../../dram/stats'
import {
  banksPerChannel,
  burstBytes,
  type DramSettings,
  type DramSystem,
  fieldWidths,
  buildDramSystem,
} from '../../dram/system'
import type { Mapping } from '../../mapping/mapping'
import type { RequestBatch } from '../../workload/trace/batch'
import { type Pixels, countPixelRequests } from '../../workload/trace/pixels'
import { ClosedLoop } from './cpu-cores'
import { requireWithinLimit } from '../limits'
import type { Metrics } from '../metrics'
import { allocate, pixelRequests } from './pixels'
import { type Addressed, RequestsPass } from './pass'
import { dramNotes, mappingNotes, PIXEL_NOTE } from '../notes'
import { groupChangeRate } from '../tally'
import type { TraceStream } from './trace-feed'

export type RequestSource = Addressed | Pixels

export interface RequestOptions {
  /** Gives the listeners for requests and commands, once the DRAM's organisation is known. */
  readonly taps?: ((system: DramSystem) => Taps) | undefined
  /** Is called with the number of requests in each batch of each pass. */
  readonly onBatch?: ((requests: number) => void) | undefined
  readonly toggles?: boolean
}

export interface RequestsResult {
  readonly system: DramSystem
  readonly stats: DramStats
  /** The metrics that only some sources or mappings have. */
  readonly metrics: Partial<Metrics>
  readonly detail: RunDetail
  readonly notes: readonly string[]
}

/** Sends requests through a mapping and the DRAM, after any pass that the mapping learns from. */
export async function runRequests(
  source: RequestSource,
  settings: DramSettings,
  mapping: Mapping,
  options: RequestOptions = {},
): Promise<RequestsResult> {
  if (source.kind === 'pattern') requireWithinLimit(source.requests, settings, 'ask for fewer')
  if (source.kind === 'pixels')
    requireWithinLimit(countPixelRequests(source), settings, 'shrink the image')
  const { profile } = mapping
  if (!profile) return runOnce(source, settings, mapping, options)
  const watched = { ...options, toggles: true }
  const seen = profile.of === 'run' ? source : skippedPart(source)
  const first = await runOnce(seen, settings, mapping, { ...watched, taps: undefined })
  const learned = profile.learn(fieldWidths(first.system), first.detail.toggles)
  const result = await runOnce(source, settings, learned, watched)
  const toggleGain = learned.gainOn((profile.of === 'run' ? first : result).detail.toggles)
  return {
    ...result,
    metrics: { ...result.metrics, toggleGain },
    notes: [...result.notes, ...mappingNotes(mapping, result.detail)],
  }
}

export function nothingSkipped(): never {
  throw new InputError(
    'profile: skipped needs a trace that skips a part, as in gcc.trace:skipPercent=50.',
  )
}

function skippedPart(source: RequestSource): Addressed {
  const part = (trace: TraceStream): TraceStream =>
    trace.from ? { ...trace, from: 0, to: trace.from } : nothingSkipped()
  if (source.kind === 'cores') return { ...source, traces: source.traces.map(part) }
  return source.kind === 'stream' ? part(source) : nothingSkipped()
}

async function runOnce(
  source: RequestSource,
  settings: DramSettings,
  mapping: Mapping,
  { taps: tapsFor, onBatch, toggles = false }: RequestOptions,
): Promise<RequestsResult> {
  const system = buildDramSystem(settings)
  const taps = tapsFor?.(system) ?? {}
  const loop = source.kind === 'cores' ? new ClosedLoop(source.cpu) : undefined
  const order =
    source.kind === 'pixels' ? new RowOrder(system.channels * banksPerChannel(system)) : undefined
  const dram = new MappedDram(
    system,
    mapping,
    { ...taps, command: both(loop?.listener, taps.command) },
    { toggles, order },
  )
  const { capacity } = dram.engine
  const notes: string[] = []
  let requests = 0
  const count = (batch: RequestBatch): void => {
    requireWithinLimit((requests += batch.count), settings, 'cut the trace')
    onBatch?.(batch.count)
  }
  const serve = (batch: RequestBatch): void => {
    count(batch)
    dram.serveBatch(batch)
  }

  let metrics: Partial<Metrics> = {}
  if (source.kind === 'pixels') {
    const allocation = allocate(source, burstBytes(system), mapping.allocator)
    for (const batch of pixelRequests(source, allocation, burstBytes(system), capacity))
      serve(batch)
    metrics = { pairHitRate: order!.pairRate, openRowRate: order!.openRowRate }
    notes.push(PIXEL_NOTE, ...allocation.notes)
  } else {
    const passOver = (move?: Slice['move']): RequestsPass =>
      new RequestsPass(source, settings, system, {
        start: 0,
        bytes: capacity * burstBytes(system),
        move,
      })
    const sorter = mapping.allocator?.sortTrace(capacity * burstBytes(system), burstBytes(system))
    if (sorter) {
      await passOver((address, write) => sorter.see(address, write)).openLoop(count)
      notes.push(...sorter.notes)
      requests = 0
    }
    const pass = passOver(sorter?.mover())
    if (loop) metrics = { cpuCycles: await pass.closedLoop(loop, dram, count) }
    else await pass.openLoop(serve)
    notes.push(...pass.notes)
  }
  const stats = dram.engine.drain()
  const detail = dram.detail()
  notes.unshift(...dramNotes(system, detail))
  if (!mapping.profile) notes.push(...mappingNotes(mapping, detail))
  if (toggles)
    metrics = { ...metrics, groupChangeRate: groupChangeRate(dram.takeGroupChanges(), stats) }
  return { system, stats, metrics, detail, notes }
}

function both(a?: CommandListener, b?: CommandListener): CommandListener | undefined {
  if (!a || !b) return a ?? b
  return (...command) => {
    a(...command)
    b(...command)
  }
}

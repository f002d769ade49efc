import { correlation, mean, sum } from '../../../base/math'
import { CPU_SETTINGS } from '../../../chip/core'
import { DEVICES } from '../../../dram/standards/device'
import { PAPER_WINDOW } from '../mapping'
import { copyCycles } from '../mapping/online'
import type { OnlineReport } from '../../../mapping/steering'
import type { Case } from '../../../study/cases'
import type { Findings } from '../../../study/study'
import { CHIP_ROW_BITS, DEVICE, EXCHANGE_CYCLES } from './experiments'

const ROW_BYTES = 8192
/** The memory that the paper sizes its counters for. */
const LARGEST_MEMORY = 512 * 2 ** 30
/** The bits that DReAM keeps for a row: one in the migration table, and one in the swap table. */
const BITS_PER_ROW = 2

/** The share of xor's execution time that a scheme saves. Without cores, time is DRAM cycles. */
export function computeSaving(each: Case, scheme: string): number {
  const time = (name: string): number => {
    const { cpuCycles, dramCycles } = each.under(name).metrics
    return cpuCycles ?? dramCycles!
  }
  return 1 - time(scheme) / time('xor')
}

export function readToggleGain(each: Case, scheme = 'dream'): number {
  return each.under(scheme).metrics.toggleGain!
}

export function readOnlineReport(each: Case): OnlineReport {
  return each.under('dream-online').detail.online!
}

export function computeCostValues(): Findings['values'] {
  const cpuPerDram = (DEVICES.get(DEVICE).tCkNs * CPU_SETTINGS.parse({}).clockMHz) / 1000
  const counterBits = Math.ceil(Math.log2(PAPER_WINDOW + 1))
  return {
    'cost.copy': copyCycles(CHIP_ROW_BITS),
    'cost.swap': EXCHANGE_CYCLES,
    'cost.swap_cpu': EXCHANGE_CYCLES * cpuPerDram,
    'storage.counter_width': counterBits,
    'storage.counters': (Math.log2(LARGEST_MEMORY / ROW_BYTES) * counterBits) / 8,
    'storage.tables': (100 * BITS_PER_ROW) / (8 * ROW_BYTES),
  }
}

export function computeTraceValues(cases: readonly Case[]): Findings['values'] {
  const percent = (among: readonly Case[], scheme: string): number[] =>
    among.map((each) => 100 * computeSaving(each, scheme))
  const ifAny = (values: number[], summarize: (values: number[]) => number): number | null =>
    values.length > 0 ? summarize(values) : null
  const largest = (values: number[]): number => Math.max(...values)
  const offline = percent(cases, 'dream')
  const adopting = cases.filter((each) => readOnlineReport(each).adoptions > 0)
  const online = percent(adopting, 'dream-online')
  const moved = sum(adopting.map((each) => readOnlineReport(each).migrations))
  const relocations = moved + sum(adopting.map((each) => readOnlineReport(each).skips))
  return {
    'offline.mean': mean(offline),
    'offline.max': largest(offline),
    'offline.loss': Math.max(0, -Math.min(...offline)),
    'sensitive.mean': ifAny(
      percent(
        cases.filter((each) => readToggleGain(each) > 0),
        'dream',
      ),
      mean,
    ),
    // With no gain no bit moves, so this is 0 for any such workload, and is given as 0 for none.
    'insensitive.mean': mean(
      percent(
        cases.filter((each) => readToggleGain(each) <= 0),
        'dream',
      ),
    ),
    'online.mean': ifAny(online, mean),
    'online.max': ifAny(online, largest),
    'online.adopting': adopting.filter(({ cores }) => cores === 1).length,
    'correlation.r': correlation(
      cases.map((each) => readToggleGain(each)),
      offline,
    ),
    'rollback.workloads': adopting.filter((each) => readOnlineReport(each).rollbacks > 0).length,
    'relocation.inter': relocations > 0 ? (100 * moved) / relocations : null,
    'relocation.intra': relocations > 0 ? 100 - (100 * moved) / relocations : null,
  }
}

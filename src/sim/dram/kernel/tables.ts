import type { AddressDecoder } from '../../mapping/decoder'
import { autoPrechargeDelays } from '../energy/activity'
import { ACT, COMMANDS, PRE, PREA, RD, REF, WR } from '../standards/commands'
import { buildTimingRules } from '../standards/rules'
import { STANDARDS } from '../standards/standards'
import {
  banksPerRank,
  type DramSystem,
  ranksPerChannel,
  SCHEDULERS,
  writeWatermarks,
} from '../system'
import { TimingState } from '../controller/timing-state'

const LARGEST_RANK = 32
/** The words of one command's delays, which DELAYS in kernel/timing.ts describes. */
const ENTRY_WORDS = 144
const BANK_COMMANDS = [ACT, PRE, RD, WR] as const

/** The kernel's SETTINGS, in the order of kernel/memory.ts. */
export function settingsOf(system: DramSystem, logging: boolean): number[] {
  const { device } = system
  const { REFI, FAW, CL, BL, RFC, RP, RAS } = device.timingCycles
  const { high, low } = writeWatermarks(system)
  const { read, write } = autoPrechargeDelays(device)
  return [
    ranksPerChannel(system),
    Math.log2(banksPerRank(device)),
    Math.log2(device.organisation.banksPerGroup),
    SCHEDULERS.indexOf(system.scheduler),
    Number(system.pagePolicy === 'closed'),
    Number(STANDARDS[device.standard].twoBuses === true),
    Number(logging),
    ...[system.readQueue, system.writeQueue, high, low],
    ...[system.refresh ? REFI : 0, FAW, CL + BL, RFC - RP, RAS, read, write],
  ]
}

/** What each command delays, found by issuing it alone under the rule table. */
export function delaysOf({ device }: DramSystem): Int32Array {
  const size = banksPerRank(device)
  const delays = new Int32Array(COMMANDS.length * LARGEST_RANK * ENTRY_WORDS)
  const rules = buildTimingRules(device)
  for (const command of COMMANDS) {
    const own = rules.filter(({ earlier }) => earlier === command)
    for (let bank = 0; bank < size; bank++) {
      const state = new TimingState(device, 2, own)
      state.issue(command, bank, 0)
      const entry = delays.subarray((command * LARGEST_RANK + bank) * ENTRY_WORDS)
      BANK_COMMANDS.forEach((later, field) => {
        for (let other = 0; other < size; other++) {
          entry[16 * (other >> 2) + 4 * field + (other & 3)] = state.earliest(later, other)
        }
      })
      const otherRanks = BANK_COMMANDS.map((later) => state.earliest(later, size))
      const wholeRanks = [0, size].flatMap((first) => [
        state.earliest(PREA, first),
        state.earliest(REF, first),
      ])
      entry.set([...otherRanks, ...wholeRanks], 4 * LARGEST_RANK)
    }
  }
  return delays
}

/** The decoder's images as the kernel's places, two words each. */
export function placesOf({ images: { banks, rows, columns } }: AddressDecoder): Int32Array {
  const places = new Int32Array(2 * banks.length)
  for (let entry = 0; entry < banks.length; entry++) {
    places[2 * entry] = (banks[entry]! << 16) | columns[entry]!
    places[2 * entry + 1] = rows[entry]!
  }
  return places
}

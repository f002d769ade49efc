// Builds the tables that the host copies into the kernel's memory. layout.ts says what lies where.
import type { AddressDecoder } from '../../mapping/decoder'
import { TimingState } from '../controller/timing-state'
import { autoPrechargeDelays } from '../energy/activity'
import { ACT, COMMANDS, PRE, PREA, RD, REF, WR } from '../standards/commands'
import { buildTimingRules } from '../standards/rules'
import { STANDARDS } from '../standards/standards'
import { banksPerRank, type DramSystem, ranksPerChannel, writeWatermarks } from '../system'
import {
  BANK_COMMAND_COUNT,
  DELAY_WORDS,
  KERNEL_POLICIES,
  LANES,
  MAX_RANK_BANKS,
  PLACE_BANK_SHIFT,
  SETTING_WORDS,
} from './layout'

type SettingName = Exclude<keyof typeof SETTING_WORDS, 'SETTINGS_END'>

const BANK_COMMANDS = [ACT, PRE, RD, WR] as const
const RANK_COMMANDS = [PREA, REF] as const

function findPolicyCode(system: DramSystem, kind: keyof typeof KERNEL_POLICIES): number {
  const code = KERNEL_POLICIES[kind].get(system[kind])
  if (code === undefined) throw new Error(`The kernel does not implement ${system[kind]}.`)
  return code
}

export function buildSettingsTable(system: DramSystem, logging: boolean): Int32Array {
  const { device } = system
  const { REFI, FAW, CL, BL, RFC, RP, RAS } = device.timingCycles
  const watermarks = writeWatermarks(system)
  const autoPrecharge = autoPrechargeDelays(device)
  const values: Record<SettingName, number | [read: number, write: number]> = {
    RANK_COUNT: ranksPerChannel(system),
    RANK_BITS: Math.log2(banksPerRank(device)),
    GROUP_BITS: Math.log2(device.organisation.banksPerGroup),
    SCHEDULER: findPolicyCode(system, 'scheduler'),
    CLOSED_PAGE: findPolicyCode(system, 'pagePolicy'),
    TWO_BUSES: Number(STANDARDS[device.standard].twoBuses === true),
    LOGGING: Number(logging),
    QUEUE_SIZES: [system.readQueue, system.writeQueue],
    WRITES_HIGH: watermarks.high,
    WRITES_LOW: watermarks.low,
    REFRESH_INTERVAL: system.refresh ? REFI : 0,
    FOUR_ACT_WINDOW: FAW,
    READ_LATENCY: CL + BL,
    REFRESH_ACTIVE: RFC - RP,
    ROW_ACTIVE: RAS,
    AUTO_PRECHARGE: [autoPrecharge.read, autoPrecharge.write],
  }
  const table = new Int32Array(SETTING_WORDS.SETTINGS_END)
  for (const name of Object.keys(values) as SettingName[])
    table.set([values[name]].flat(), SETTING_WORDS[name])
  return table
}

/** Finds what each command delays, by issuing it alone to the first of two ranks. */
export function buildDelayTable({ device }: DramSystem): Int32Array {
  const rankSize = banksPerRank(device)
  const table = new Int32Array(COMMANDS.length * MAX_RANK_BANKS * DELAY_WORDS.DELAY_ENTRY)
  const rules = buildTimingRules(device)
  for (const command of COMMANDS) {
    const triggered = rules.filter(({ earlier }) => earlier === command)
    for (let bank = 0; bank < rankSize; bank++) {
      const timing = new TimingState(device, 2, triggered)
      timing.issue(command, bank, 0)
      const entry = table.subarray((command * MAX_RANK_BANKS + bank) * DELAY_WORDS.DELAY_ENTRY)
      fillDelayEntry(entry, timing, rankSize)
    }
  }
  return table
}

function fillDelayEntry(entry: Int32Array, timing: TimingState, rankSize: number): void {
  const otherRank = rankSize
  BANK_COMMANDS.forEach((later, index) => {
    for (let bank = 0; bank < rankSize; bank++) {
      const vector = Math.floor(bank / LANES) * BANK_COMMAND_COUNT + index
      const word = DELAY_WORDS.OWN_RANK_BANKS + vector * LANES + (bank % LANES)
      entry[word] = timing.earliest(later, bank)
    }
    entry[DELAY_WORDS.OTHER_RANK_BANKS + index] = timing.earliest(later, otherRank)
  })
  RANK_COMMANDS.forEach((later, index) => {
    entry[DELAY_WORDS.OWN_RANK_COMMANDS + index] = timing.earliest(later, 0)
    entry[DELAY_WORDS.OTHER_RANK_COMMANDS + index] = timing.earliest(later, otherRank)
  })
}

/** Packs each of the decoder's images into a place: its low word, and then its high word. */
export function buildPlaceTable({ images: { banks, rows, columns } }: AddressDecoder): Int32Array {
  const table = new Int32Array(2 * banks.length)
  for (let entry = 0; entry < banks.length; entry++) {
    table[2 * entry] = (banks[entry]! << PLACE_BANK_SHIFT) | columns[entry]!
    table[2 * entry + 1] = rows[entry]!
  }
  return table
}

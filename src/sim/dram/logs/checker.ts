import type { LoggedCommand } from './command-log'
import type { Device } from '../standards/device'
import { type Standard, STANDARDS } from '../standards/standards'

export interface Violation {
  readonly line: number
  readonly cycle: number
  readonly command: string
  /** A timing's name, `state` or `bus`. */
  readonly rule: string
  readonly message: string
}

const NEVER = -Infinity
/** JEDEC lets eight refreshes be postponed. */
const LONGEST_REFRESH_GAP = 9

/** When a bank, a group or a rank last saw each kind of command. */
class History {
  act = NEVER
  read = NEVER
  write = NEVER
}

class Bank extends History {
  row: number | undefined
  /** When it began to precharge, and whether with all the others. */
  closed = NEVER
  closedWithAll = false
}

class Rank extends History {
  readonly groups: History[]
  readonly banks: Bank[]
  readonly acts: number[] = []
  precharge = NEVER
  refresh = NEVER

  constructor({ organisation: { bankGroups, banksPerGroup } }: Device) {
    super()
    this.groups = Array.from({ length: bankGroups }, () => new History())
    this.banks = Array.from({ length: bankGroups * banksPerGroup }, () => new Bank())
  }
}

interface Channel {
  readonly ranks: Map<number, Rank>
  /** The first free cycle of each command bus. */
  readonly busFree: [number, number]
}

/**
 * Holds a command log against a device's timings. It looks back from each command at what came
 * before, and shares neither code nor rule table with the engines.
 */
export class CommandChecker {
  private readonly channels = new Map<number, Channel>()
  private readonly standard: Standard
  private current!: LoggedCommand
  /** The cycle from which the current command's timings count. */
  private now = 0

  constructor(
    private readonly device: Device,
    private readonly report: (violation: Violation) => void,
  ) {
    this.standard = STANDARDS[device.standard]
  }

  check(logged: LoggedCommand): void {
    const { cycle, command } = (this.current = logged)
    const channel = this.channels.get(logged.channel) ?? {
      ranks: new Map<number, Rank>(),
      busFree: [0, 0],
    }
    const rank = channel.ranks.get(logged.rank) ?? new Rank(this.device)
    this.channels.set(logged.channel, channel)
    channel.ranks.set(logged.rank, rank)

    const isColumn = /^(RD|WR)/.test(command)
    const length = this.standard.twoCycles?.includes(command) ? 2 : 1
    const bus = this.standard.twoBuses && isColumn ? 1 : 0
    if (cycle < channel.busFree[bus]) this.fail('bus', 'The command bus is still in use.')
    channel.busFree[bus] = cycle + length
    this.now = this.standard.timedFromSecond ? cycle + length - 1 : cycle

    const group = rank.groups[logged.bankgroup]!
    const bank =
      rank.banks[logged.bankgroup * this.device.organisation.banksPerGroup + logged.bank]!
    if (isColumn) this.access(channel, rank, group, bank)
    else if (command === 'ACT') this.activate(rank, group, bank)
    else if (command === 'REF') this.refresh(rank)
    else this.precharge(rank, command === 'PREA' ? rank.banks : [bank])
  }

  private activate(rank: Rank, group: History, bank: Bank): void {
    const t = this.device.timingCycles
    if (bank.row !== undefined) this.fail('state', 'The bank is already open.')
    this.require('tRP', this.prechargedAt(bank))
    this.require('tRC', bank.act + t.RC)
    this.require('tRRD_L', group.act + t.RRD_L)
    this.require('tRRD_S', rank.act + t.RRD_S)
    this.require('tFAW', (rank.acts.at(-4) ?? NEVER) + t.FAW)
    this.require('tRFC', rank.refresh + t.RFC)
    bank.row = this.current.row
    bank.act = group.act = rank.act = this.now
    if (rank.acts.push(this.now) > 4) rank.acts.shift()
  }

  private precharge(rank: Rank, banks: readonly Bank[]): void {
    const t = this.device.timingCycles
    const all = this.current.command === 'PREA'
    const open = banks.filter(({ row }) => row !== undefined)
    const latest = (kind: keyof History): number => Math.max(...open.map((bank) => bank[kind]))
    this.require('tRAS', latest('act') + t.RAS)
    this.require('tRTP', latest('read') + t.RTP)
    this.require('tWR', latest('write') + t.CWL + t.BL + t.WR)
    this.require('tPPD', rank.precharge + t.PPD)
    this.require('tRFC', rank.refresh + t.RFC)
    rank.precharge = this.now
    for (const bank of all ? banks : open) {
      bank.row = undefined
      bank.closed = Math.max(bank.closed, this.now)
      bank.closedWithAll = all
    }
  }

  private refresh(rank: Rank): void {
    const t = this.device.timingCycles
    if (rank.banks.some(({ row }) => row !== undefined)) this.fail('state', 'A bank is still open.')
    this.require('tRP', Math.max(...rank.banks.map((bank) => this.prechargedAt(bank))))
    this.require('tRFC', rank.refresh + t.RFC)
    if (rank.refresh !== NEVER && this.now - rank.refresh > LONGEST_REFRESH_GAP * t.REFI) {
      this.fail('tREFI', `The last refresh was more than ${LONGEST_REFRESH_GAP} intervals ago.`)
    }
    rank.refresh = this.now
  }

  private access(channel: Channel, rank: Rank, group: History, bank: Bank): void {
    const t = this.device.timingCycles
    const { command, row } = this.current
    const reading = command.startsWith('RD')
    if (bank.row === undefined) this.fail('state', 'The bank is closed.')
    else if (row >= 0 && row !== bank.row) this.fail('state', `The open row is ${bank.row}.`)
    this.require('tRCD', bank.act + (reading ? t.RCD : t.RCD_WR))
    if (reading) {
      const settled = t.CWL + (this.standard.writeSettling ?? 0)
      this.require('tCCD_L', group.read + t.CCD_L)
      this.require('tCCD_S', rank.read + Math.max(t.BL, t.CCD_S))
      this.require('tWTR_L', group.write + settled + t.BL_max + t.WTR_L)
      this.require('tWTR_S', rank.write + settled + t.BL + t.WTR_S)
    } else {
      this.require('tCCD_L', group.write + t.CCD_L_WR)
      this.require('tCCD_S', rank.write + Math.max(t.BL, t.CCD_S_WR))
      this.require('tRTW', rank.read + t.CL + t.BL + this.standard.turnaround(t) - t.CWL)
    }
    // Each pseudo-channel has a data bus of its own.
    for (const other of this.device.organisation.pseudoChannels > 1 ? [] : channel.ranks.values()) {
      const dataEnd = Math.max(other.read + t.CL, other.write + t.CWL) + t.BL
      if (other !== rank) this.require('tRTRS', dataEnd + t.RTRS - (reading ? t.CL : t.CWL))
    }
    const kind = reading ? 'read' : 'write'
    bank[kind] = group[kind] = rank[kind] = this.now
    if (command.endsWith('A')) {
      bank.row = undefined
      bank.closed = Math.max(bank.act + t.RAS, bank.read + t.RTP, bank.write + t.CWL + t.BL + t.WR)
      bank.closedWithAll = false
    }
  }

  private prechargedAt({ closed, closedWithAll }: Bank): number {
    return closed + this.device.timingCycles[closedWithAll ? 'RPab' : 'RP']
  }

  private require(rule: string, earliest: number): void {
    const early = earliest - this.now
    if (early > 0)
      this.fail(rule, `It comes ${early} ${early === 1 ? 'cycle' : 'cycles'} too early.`)
  }

  private fail(rule: string, message: string): void {
    const { line, cycle, command } = this.current
    this.report({ line, cycle, command, rule, message })
  }
}

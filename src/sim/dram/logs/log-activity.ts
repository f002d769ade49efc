import { type Activity, ActivityCounter } from '../energy/activity'
import type { LoggedCommand } from './command-log'
import { type Command, COMMAND_NAMES } from '../standards/commands'
import type { Device } from '../standards/device'
import { addCounts } from '../stats'

/** The activity of a command log, from cycle 0 to the end of its last command as DRAMPower sets it. */
export class LogActivity {
  private readonly ranks = new Map<string, ActivityCounter>()
  private last: LoggedCommand | undefined

  constructor(private readonly device: Device) {}

  record(logged: LoggedCommand): void {
    const key = `${logged.channel} ${logged.rank}`
    const counter = this.ranks.get(key) ?? new ActivityCounter(this.device, 1)
    const bank = logged.bankgroup * this.device.organisation.banksPerGroup + logged.bank
    counter.record(logged.cycle, COMMAND_NAMES.indexOf(logged.command) as Command, bank)
    this.ranks.set(key, counter)
    if (logged.cycle >= (this.last?.cycle ?? 0)) this.last = logged
  }

  /** Summed over the ranks that the log names. */
  total(): { cycles: number; activity: Activity } {
    const counters = [...this.ranks.values()]
    const { cycle, command } = this.last!
    const t = this.device.timingCycles
    const closing = Math.max(...counters.map(({ lastClosing }) => lastClosing))
    const reading = t.CL + t.BL + (this.device.standard === 'DDR4' ? 3 : 1)
    const writing = t.CWL + t.BL + t.WR
    const lasts = {
      ACT: t.RCD,
      PRE: t.RP,
      PREA: t.RP,
      REF: t.RFC,
      RD: reading,
      RDA: reading,
      WR: writing,
      WRA: writing,
    }
    const cycles = (closing > cycle ? closing + t.RP : cycle + lasts[command]) - 1
    return {
      cycles,
      activity: counters.map((counter) => counter.until(cycles)).reduce((a, b) => addCounts(a, b)),
    }
  }
}

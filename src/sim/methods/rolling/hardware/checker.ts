import type { BankedChip, BufferKind } from './layer'
import type { BankObserver } from './observer'

/** Further violations are counted, but not described. */
const MOST_DESCRIBED = 10

/**
 * Checks bank accesses for port conflicts and for reads of the wrong word. It is independent of the
 * layer, the plan and the scheduler: it tracks only which word each slot holds, and when each bank
 * and the inbound channel were last used.
 */
export class BankChecker implements BankObserver {
  violations = 0
  readonly described: string[] = []
  fills = 0
  private readonly held: Int32Array
  private readonly writtenAt: Float64Array
  private readonly lastRead: Float64Array
  private readonly lastWrite: Float64Array
  private lastFill = -1

  constructor(
    private readonly banks: number,
    private readonly depth: number,
    private readonly ports: 1 | 2,
  ) {
    this.held = new Int32Array(banks * depth).fill(-1)
    this.writtenAt = new Float64Array(banks * depth)
    this.lastRead = new Float64Array(banks).fill(-1)
    this.lastWrite = new Float64Array(banks).fill(-1)
  }

  static of({ banks, inputDepth, weightDepth }: BankedChip, kind: BufferKind): BankChecker {
    return new BankChecker(banks, Math.max(inputDepth, weightDepth), kind === 'dual-port' ? 2 : 1)
  }

  fill(cycle: number, bank: number, address: number, word: number): void {
    if (!this.exists(cycle, bank, address)) return
    if (cycle <= this.lastFill) this.report(cycle, bank, 'a second inbound word')
    if (this.ports === 1 && this.lastRead[bank] === cycle)
      this.report(cycle, bank, 'a write beside a read')
    this.lastFill = this.lastWrite[bank] = cycle
    this.held[bank * this.depth + address] = word
    this.writtenAt[bank * this.depth + address] = cycle
    this.fills++
  }

  read(cycle: number, bank: number, address: number, word: number): void {
    if (!this.exists(cycle, bank, address)) return
    const slot = bank * this.depth + address
    if (this.lastRead[bank]! >= cycle) this.report(cycle, bank, 'a second read')
    if (this.ports === 1 && this.lastWrite[bank] === cycle)
      this.report(cycle, bank, 'a read beside a write')
    this.lastRead[bank] = cycle
    const found = this.held[slot]!
    if (found !== word)
      this.report(
        cycle,
        bank,
        `address ${address} holds ${found < 0 ? 'nothing' : `word ${found}`}, not word ${word}`,
      )
    else if (this.writtenAt[slot]! >= cycle)
      this.report(cycle, bank, `address ${address} is read as it is written`)
  }

  private exists(cycle: number, bank: number, address: number): boolean {
    const exists = bank >= 0 && bank < this.banks && address >= 0 && address < this.depth
    if (!exists) this.report(cycle, bank, `there is no address ${address}`)
    return exists
  }

  private report(cycle: number, bank: number, fault: string): void {
    if (++this.violations <= MOST_DESCRIBED)
      this.described.push(`Cycle ${cycle}, bank ${bank}: ${fault}.`)
  }
}

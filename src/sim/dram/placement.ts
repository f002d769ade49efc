import { InputError } from '../base/errors'
import { grouped } from '../base/math'
import type { RequestBatch } from '../workload/trace/batch'
import { HUGE_ADDRESS } from '../workload/trace/tokens'
import { burstBytes, type DramSettings, type DramSystem, requestWords } from './system'

export type AddressPolicy = NonNullable<DramSettings['addresses']>

const PAGE_BYTES = 4096
/** The most pages that first-touch can place, since a Map holds no more entries. */
const MAX_PAGES = 2 ** 24

/** The bytes of the DRAM that a trace may use. */
export interface Slice {
  readonly start: number
  readonly bytes: number
  /** Sees each address in the DRAM, and may give it another. */
  readonly move?: ((address: number, write: boolean) => number) | undefined
}

/** Turns a trace's addresses into bursts that the DRAM has. */
export class AddressPlacer {
  private readonly pages = new Map<number, number>()
  private wrapped = 0

  constructor(
    private readonly burstSize: number,
    private readonly slice: Slice,
    private readonly fileName: string,
  ) {}

  get notes(): string[] {
    if (this.pages.size > 0)
      return [`${grouped(this.pages.size)} pages of 4 KiB were placed in order of first touch.`]
    return this.wrapped > 0
      ? [`${grouped(this.wrapped)} addresses lay past the DRAM's capacity, and were wrapped.`]
      : []
  }

  place({ count, addresses, writes, lines }: RequestBatch, policy: AddressPolicy): void {
    const { burstSize } = this
    const { start, bytes: capacityBytes, move } = this.slice
    for (let i = 0; i < count; i++) {
      let address = addresses[i]!
      if (policy === 'first-touch') address = this.touch(address, lines[i]!)
      else if (address >= capacityBytes) {
        if (policy === 'refuse')
          this.refuse(
            `The address${address < HUGE_ADDRESS ? ` 0x${address.toString(16)}` : ''} lies past`,
            lines[i]!,
          )
        address -= Math.floor(address / capacityBytes) * capacityBytes
        this.wrapped++
      }
      address += start
      addresses[i] = Math.floor((move ? move(address, writes[i] === 1) : address) / burstSize)
    }
  }

  private touch(address: number, line: number): number {
    const page = Math.floor(address / PAGE_BYTES)
    let frame = this.pages.get(page)
    if (frame === undefined) {
      frame = this.pages.size
      if ((frame + 1) * PAGE_BYTES > this.slice.bytes)
        this.refuse('The pages touched so far fill', line)
      if (frame === MAX_PAGES)
        throw new InputError(
          `${this.fileName}:${line}: first-touch places 64 GiB at most. Use wrap.`,
        )
      this.pages.set(page, frame)
    }
    return frame * PAGE_BYTES + (address - page * PAGE_BYTES)
  }

  private refuse(problem: string, line: number): never {
    throw new InputError(
      `${this.fileName}:${line}: ${problem} the DRAM's capacity of ${grouped(this.slice.bytes)} bytes. Add ranks, or place addresses with --addresses wrap or first-touch (dram.addresses in an experiment).`,
    )
  }
}

/**
 * The address that `row:bank:bankgroup:column` sends to a place in Ramulator 2's order of levels:
 * channel, rank or pseudo-channel, any group, bank, row and column. NaN if there is no such place.
 */
export function encodePlace(indices: readonly number[], system: DramSystem): number {
  const { bankGroups, banksPerGroup, rows, columns, pseudoChannels } = system.device.organisation
  if (indices.length !== (bankGroups > 1 ? 6 : 5)) return NaN
  const [channel = 0, rank = 0, group = 0, bank = 0, row = 0, column = 0] =
    bankGroups > 1 ? indices : indices.toSpliced(2, 0, 0)
  const bursts = columns / requestWords(system)
  const digits: [number, number][] = [
    [channel, system.channels],
    [pseudoChannels > 1 ? 0 : rank, system.ranks],
    [row, rows],
    [bank, banksPerGroup],
    [group, bankGroups],
    [pseudoChannels > 1 ? rank : 0, pseudoChannels],
    [column < columns ? column % bursts : NaN, bursts],
  ]
  return (
    digits.reduce((burst, [digit, radix]) => (digit < radix ? burst * radix + digit : NaN), 0) *
    burstBytes(system)
  )
}

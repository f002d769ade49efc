import { InputError } from '../base/errors'
import { grouped } from '../base/math'
import type { DramSettings } from '../dram/system'

export function requireWithinLimit(
  requests: number,
  { maxRequests }: DramSettings,
  cure: string,
): void {
  if (requests <= maxRequests) return
  throw new InputError(
    `The run makes ${grouped(requests)} DRAM requests or more, past the limit of ${grouped(maxRequests)}. Set dram.model: counter for the traffic alone (--set dram.model=counter), ${cure}, or raise dram.maxRequests.`,
  )
}

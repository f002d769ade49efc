import { COMMAND_NAMES } from '../../src/sim/dram/commands'
import { DEVICES } from '../../src/sim/dram/device'
import { ReferenceStepper } from '../../src/sim/dram/stepper'
import { fieldWidths } from '../../src/sim/dram/system'
import { fieldOrder } from '../../src/sim/mapping/field-order'

export const DDR3 = DEVICES.get('DDR3-1600K-2Gb-x8')
export const DDR4 = DEVICES.get('DDR4-2400R-4Gb-x8')

export const runsOf = (start, length, write = false) => ({
  write,
  count: 1,
  starts: Float64Array.of(start),
  ends: Float64Array.of(start + length),
})

export function stepperFor({ mapping = 'row:bank:bankgroup:column', log, ...given } = {}) {
  const system = { device: DDR4, ranks: 1, scheduler: 'fr-fcfs', ...given }
  const listener =
    log &&
    ((cycle, command, bank, row) => log.push({ cycle, command: COMMAND_NAMES[command], bank, row }))
  return new ReferenceStepper(system, fieldOrder(mapping)(fieldWidths(system)), listener)
}

/** Serves [burst, write] pairs to the end. */
export function serveAll(requests, options) {
  const stepper = stepperFor(options)
  for (const [burst, write] of requests) stepper.serve(runsOf(burst, 1, write))
  return stepper.drain()
}

import { validate } from '../../src/sim/base/schema'
import { CommandChecker } from '../../src/sim/dram/logs/checker'
import { LOG_HEADER, createLogWriter, readCommandLog } from '../../src/sim/dram/logs/command-log'
import { DEVICES } from '../../src/sim/dram/standards/device'
import { DramEngine } from '../../src/sim/dram/engine'
import { DRAM_SETTINGS, fieldWidths, buildDramSystem } from '../../src/sim/dram/system'
import { fieldOrder } from '../../src/sim/mapping/field-order'
import { BATCH_SIZE, RequestBatch } from '../../src/sim/workload/trace/batch'

export const DDR3 = DEVICES.get('DDR3-1600K-2Gb-x8')
export const DDR4 = DEVICES.get('DDR4-2400R-4Gb-x8')

export const systemWith = (settings = {}) => buildDramSystem(validate(DRAM_SETTINGS, settings))

export async function* chunksOf(content, size = 65_536) {
  const bytes = Buffer.from(content)
  for (let at = 0; at < bytes.length; at += size) yield bytes.subarray(at, at + size)
}

/** `log`, if given, gets the lines of the command log. */
export function engineFor({ mapping = 'row:bank:bankgroup:column', log, ...settings } = {}) {
  const system = systemWith(settings)
  const listener = log && createLogWriter(system, (line) => log.push(line))
  return new DramEngine(system, fieldOrder(mapping)(fieldWidths(system)), listener)
}

/** Offers [burst, write, arrival] triples. Bursts past the capacity wrap. */
export function offerAll(engine, requests) {
  const batch = new RequestBatch()
  for (let first = 0; first < requests.length; first += BATCH_SIZE) {
    const part = requests.slice(first, first + BATCH_SIZE)
    part.forEach(([burst, write = false, arrival = 0], index) => {
      batch.addresses[index] = burst % engine.capacity
      batch.writes[index] = Number(write)
      batch.arrivals[index] = arrival
    })
    batch.count = part.length
    engine.serveBatch(batch)
  }
}

export function serveAll(requests, options) {
  const engine = engineFor(options)
  offerAll(engine, requests)
  return engine.drain()
}

export const cyclesOf = (log, command) =>
  log.filter((line) => line.includes(`,${command},`)).map((line) => parseInt(line))

export async function violationsIn(lines, device) {
  const violations = []
  const checker = new CommandChecker(device, (violation) => violations.push(violation))
  await readCommandLog(chunksOf(LOG_HEADER + lines.join('')), 'log.csv', device, (command) =>
    checker.check(command),
  )
  return violations
}

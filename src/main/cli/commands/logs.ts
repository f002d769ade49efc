import { grouped } from '../../../sim/base/math'
import { CommandChecker, type Violation } from '../../../sim/dram/logs/checker'
import { readCommandLog } from '../../../sim/dram/logs/command-log'
import { type Device, resolveDevice } from '../../../sim/dram/standards/device'
import { computeDramEnergy } from '../../../sim/dram/energy/energy'
import { LogActivity } from '../../../sim/dram/logs/log-activity'
import { streamFile } from '../../files/traces'
import { loadDramConfig } from '../../files/dram'
import { energyRows } from '../energy-rows'
import { type JsonFlag, print, table } from '../print'

const LISTED_VIOLATIONS = 1000

export interface LogFlags extends JsonFlag {
  readonly device: string
}

async function loadLogDevice(flags: LogFlags): Promise<Device> {
  return resolveDevice((await loadDramConfig(flags.device, '.')).settings.device!)
}

export async function check(path: string, flags: LogFlags): Promise<void> {
  const device = await loadLogDevice(flags)
  const violations: Violation[] = []
  let violationCount = 0
  let commands = 0
  const checker = new CommandChecker(device, (violation) => {
    if (violationCount++ < LISTED_VIOLATIONS) violations.push(violation)
  })
  await readCommandLog(streamFile(path), path, device, (command) => {
    commands++
    checker.check(command)
  })
  print(flags, { violations, violationCount, commands }, () =>
    [
      ...violations.map(
        ({ line, cycle, command, rule, message }) =>
          `${path}:${line}: ${command} at cycle ${cycle} breaks ${rule}. ${message}`,
      ),
      `Violations in ${grouped(commands)} commands on ${device.name}: ${grouped(violationCount)}`,
    ].join('\n'),
  )
  if (violationCount > 0) process.exitCode = 1
}

export async function energy(path: string, flags: LogFlags): Promise<void> {
  const device = await loadLogDevice(flags)
  const log = new LogActivity(device)
  await readCommandLog(streamFile(path), path, device, (command) => log.record(command))
  const { cycles, activity } = log.total()
  const energyPj = computeDramEnergy(activity, device, 1)
  if (!energyPj) console.error(`${device.name} has no published currents, and so no energy figure.`)
  print(flags, { energyPj, cycles, ...activity }, () => {
    const heading = `${grouped(cycles)} cycles on ${device.name}, for one chip of each rank`
    return `${heading}\n${table(energyRows(energyPj), 1)}`
  })
}

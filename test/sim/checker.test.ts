import { describe, expect, test } from 'vitest'
import { LOG_HEADER } from '../../src/sim/dram/logs/command-log'
import { COMMAND_NAMES } from '../../src/sim/dram/standards/commands'
import { DEVICES } from '../../src/sim/dram/standards/device'
import { TimingState } from '../../src/sim/dram/controller/timing-state'
import { DDR4, violationsIn } from '../support/dram'
import { referenceRows, referenceTest, referenceText } from '../support/shared'

const DDR5 = DEVICES.get('DDR5-4800AN-16Gb-x8')
const LPDDR4 = DEVICES.get('LPDDR4-3200-8Gb-x16')
const LPDDR5 = DEVICES.get('LPDDR5-6400-8Gb-x16')
const HBM2 = DEVICES.get('HBM2-2000-2Gb-x64')
const SLOW_CYCLE = { ...DDR4, timingCycles: { ...DDR4.timingCycles, RC: 60 } }

/** "ACT 5 @100" is an ACT to bank 5 in cycle 100. Banks count through groups and ranks. */
const parse = (text) =>
  text
    .split(', ')
    .map((item) => /(\w+) (\d+) @(\d+)/.exec(item))
    .map(([, name, bank, cycle]) => [name, Number(bank), Number(cycle)])

function lineOf([name, bank, cycle], { organisation: { bankGroups, banksPerGroup } }) {
  const group = Math.floor(bank / banksPerGroup)
  return `${cycle},${name},0,${Math.floor(group / bankGroups)},${group % bankGroups},${bank % banksPerGroup},0,0\n`
}

// In each case the last command is just legal.
describe.each([
  ['tRCD', DDR4, 'ACT 0 @0, RD 0 @16'],
  ['tRCD', DDR4, 'ACT 0 @0, WR 0 @16'],
  ['tRAS', DDR4, 'ACT 0 @0, PRE 0 @39'],
  ['tRAS', DDR4, 'ACT 5 @0, PREA 0 @39'],
  ['tRC', SLOW_CYCLE, 'ACT 0 @0, PRE 0 @39, ACT 0 @60'],
  ['tRP', DDR4, 'ACT 0 @0, PRE 0 @100, ACT 0 @116'],
  ['tRP', DDR4, 'ACT 0 @0, PREA 0 @100, ACT 5 @116'],
  ['tRP', DDR4, 'ACT 5 @0, PRE 5 @100, REF 0 @116'],
  ['tRP', DDR4, 'ACT 0 @0, RDA 0 @100, ACT 0 @125'],
  ['tRP', DDR4, 'ACT 0 @0, RDA 0 @100, REF 0 @125'],
  ['tRP', DDR4, 'ACT 0 @0, RDA 0 @16, REF 0 @55'],
  ['tRP', DDR4, 'ACT 0 @0, WRA 0 @100, ACT 0 @150'],
  ['tRP', DDR4, 'ACT 0 @0, WRA 0 @100, REF 0 @150'],
  ['tRTP', DDR4, 'ACT 0 @0, RD 0 @100, PRE 0 @109'],
  ['tRTP', DDR4, 'ACT 5 @0, RD 5 @100, PREA 0 @109'],
  ['tWR', DDR4, 'ACT 0 @0, WR 0 @100, PRE 0 @134'],
  ['tWR', DDR4, 'ACT 5 @0, WR 5 @100, PREA 0 @134'],
  ['tRRD_L', DDR4, 'ACT 0 @0, ACT 1 @6'],
  ['tRRD_S', DDR4, 'ACT 0 @0, ACT 4 @4'],
  ['tFAW', DDR4, 'ACT 0 @0, ACT 4 @4, ACT 8 @8, ACT 12 @12, ACT 1 @26'],
  ['tCCD_L', DDR4, 'ACT 0 @0, RD 0 @100, RD 0 @106'],
  ['tCCD_L', DDR4, 'ACT 0 @0, WR 0 @100, WR 0 @106'],
  ['tCCD_S', DDR4, 'ACT 0 @0, ACT 4 @9, RD 0 @100, RD 4 @104'],
  ['tCCD_S', DDR4, 'ACT 0 @0, ACT 4 @9, WR 0 @100, WR 4 @104'],
  ['tRTW', DDR4, 'ACT 0 @0, RD 0 @100, WR 0 @110'],
  ['tWTR_L', DDR4, 'ACT 0 @0, WR 0 @100, RD 0 @125'],
  ['tWTR_S', DDR4, 'ACT 0 @0, ACT 4 @9, WR 0 @100, RD 4 @119'],
  ['tRFC', DDR4, 'REF 0 @0, ACT 5 @312'],
  ['tRFC', DDR4, 'REF 0 @0, REF 0 @312'],
  ['tRTRS', DDR4, 'ACT 0 @0, ACT 16 @1, RD 0 @100, RD 16 @106'],
  ['tRTRS', DDR4, 'ACT 0 @0, ACT 16 @1, WR 0 @100, WR 16 @106'],
  ['tRTRS', DDR4, 'ACT 0 @0, ACT 16 @1, RD 0 @100, WR 16 @110'],
  ['tRTRS', DDR4, 'ACT 0 @0, ACT 16 @1, WR 0 @100, RD 16 @102'],
  ['bus', DDR5, 'ACT 4 @0, ACT 0 @100, PRE 4 @102'],
  ['tPPD', DDR5, 'ACT 0 @0, ACT 4 @9, PRE 0 @100, PRE 4 @102'],
  ['tRAS', DDR5, 'ACT 0 @0, PRE 0 @78'],
  ['tCCD_L', DDR5, 'ACT 0 @0, WR 0 @100, WR 0 @148'],
  ['tRTW', DDR5, 'ACT 0 @0, RD 0 @100, WR 0 @114'],
  ['tRP', LPDDR4, 'ACT 0 @0, PREA 0 @100, REF 0 @134'],
  ['tRTW', LPDDR4, 'ACT 0 @0, RD 0 @100, WR 0 @129'],
  ['tWTR_S', LPDDR4, 'ACT 0 @0, WR 0 @100, RD 0 @139'],
  ['tWTR_L', LPDDR5, 'ACT 0 @0, WR 0 @100, RD 0 @123'],
  ['tRCD', HBM2, 'ACT 0 @0, WR 0 @13'],
  ['bus', HBM2, 'ACT 0 @0, ACT 16 @2'],
])('%s (%#)', (rule, device, text) => {
  const commands = parse(text)
  const earlier = commands.slice(0, -1)
  const [name, bank, cycle] = commands.at(-1)
  const brokenAt = async (at) =>
    (
      await violationsIn(
        [...earlier, [name, bank, at]].map((c) => lineOf(c, device)),
        device,
      )
    ).map((v) => v.rule)

  test('is caught a cycle early, and passes on time', async () => {
    expect(await brokenAt(cycle - 1)).toContain(rule)
    expect(await brokenAt(cycle)).toEqual([])
  })

  test('is what the rule table gives', () => {
    const timing = new TimingState(device, 2)
    for (const [command, at, when] of earlier)
      timing.issue(COMMAND_NAMES.indexOf(command), at, when)
    expect(timing.earliest(COMMAND_NAMES.indexOf(name), bank)).toBe(cycle)
  })
})

test.each([
  ['state', ['0,RD,0,0,0,0,0,0']],
  ['state', ['0,ACT,0,0,0,0,1,', '99,RD,0,0,0,0,2,0']],
  ['state', ['0,ACT,0,0,0,0,1,', '99,ACT,0,0,0,0,2,']],
  ['state', ['0,ACT,0,0,0,0,1,', '99,REF,0,0,,,,']],
  ['bus', ['0,ACT,0,0,0,0,1,', '0,ACT,0,1,0,0,1,']],
  ['tREFI', ['0,REF,0,0,,,,', '84241,REF,0,0,,,,']],
])('a fault of %s is caught (%#)', async (rule, lines) => {
  expect(
    await violationsIn(
      lines.map((line) => `${line}\n`),
      DDR4,
    ),
  ).toMatchObject([{ rule, line: lines.length + 1 }])
})

test.each([
  [['9,REF,0,0,,,,\n', '8,REF,0,1,,,,\n'], /log.csv:3: Time runs backwards/],
  [['9,NOP,0,0,,,,\n'], /log.csv:2: Unknown command "NOP"/],
  [['9,ACT,0,0,4,0,0,\n'], /log.csv:2: Expected a bankgroup from 0 to 3/],
  [['#VALUE!,REF,0,0,,,,\n'], /log.csv:2: Expected a cycle/],
  [[], /holds no commands/],
])('a bad log is refused (%#)', async (lines, message) => {
  await expect(violationsIn(lines, DDR4)).rejects.toThrow(message)
})

referenceTest('the logs of Ramulator and DRAMsim3 break no rule', async () => {
  for (const { log, device } of referenceRows('energy/expected.csv')) {
    expect(
      await violationsIn(
        [referenceText(`energy/${log}`).replace(LOG_HEADER, '')],
        DEVICES.get(device),
      ),
      log,
    ).toEqual([])
  }
})

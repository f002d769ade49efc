import { InputError } from '../../base/errors'
import { lineBlocks, splitBlockLines, quoted } from '../../base/lines'
import { COMMAND_NAMES, type CommandListener, type CommandName } from '../standards/commands'
import type { Device } from '../standards/device'
import { banksPerRank, type DramSystem, ranksPerChannel } from '../system'

const COLUMNS = [
  'cycle',
  'command',
  'channel',
  'rank',
  'bankgroup',
  'bank',
  'row',
  'column',
] as const
const MAX_INDEX = 1024
export const LOG_HEADER = `${COLUMNS.join(',')}\n`

/** One line of a command log. A row or column that it leaves empty is -1. */
export interface LoggedCommand extends Readonly<
  Record<Exclude<(typeof COLUMNS)[number], 'command'>, number>
> {
  readonly line: number
  readonly command: CommandName
}

/** How many of bank group, bank, row and column a command names. */
function countPlaceFields(command: CommandName): number {
  return command === 'PREA' || command === 'REF'
    ? 0
    : command === 'PRE'
      ? 2
      : command === 'ACT'
        ? 3
        : 4
}

/** A listener that writes each command as a line of CSV. */
export function createLogWriter(
  system: DramSystem,
  write: (line: string) => void,
): CommandListener {
  const { banksPerGroup } = system.device.organisation
  const rankSize = banksPerRank(system.device)
  const ranks = ranksPerChannel(system)
  return (cycle, command, bank, row, column) => {
    const name = COMMAND_NAMES[command]
    const rank = Math.floor(bank / rankSize)
    const place = [Math.floor((bank % rankSize) / banksPerGroup), bank % banksPerGroup, row, column]
    const cells = place.map((value, index) => (index < countPlaceFields(name) ? value : ''))
    write(`${cycle},${name},${Math.floor(rank / ranks)},${rank % ranks},${cells.join(',')}\n`)
  }
}

/** Reads a command log of any length. Time must not run backwards within a channel. */
export async function readCommandLog(
  chunks: AsyncIterable<Uint8Array>,
  fileName: string,
  device: Device,
  visit: (command: LoggedCommand) => void,
): Promise<void> {
  const latest = new Map<number, number>()
  let positions: number[] | undefined
  let line = 0
  const refuse = (problem: string): never => {
    throw new InputError(`${fileName}:${line}: ${problem}`)
  }
  for await (const block of lineBlocks(chunks, fileName)) {
    for (const text of splitBlockLines(block)) {
      line++
      const cells = text.split(/[,;\t]/).map((cell) => cell.trim().replace(/^"(.*)"$/, '$1'))
      // A spreadsheet's #VALUE! is no comment.
      if (cells.every((cell) => cell === '') || /^#(?![A-Z/0]+[!?,;\t])/.test(text.trim())) continue
      if (positions) {
        const logged = parse(
          positions.map((position) => cells[position] ?? ''),
          line,
          device,
          refuse,
        )
        if (logged.cycle < (latest.get(logged.channel) ?? 0))
          refuse(`Time runs backwards, to cycle ${logged.cycle}.`)
        latest.set(logged.channel, logged.cycle)
        visit(logged)
        continue
      }
      const found = COLUMNS.map((name) =>
        cells.findIndex((cell) => cell.toLowerCase().replace(/[ _]/g, '') === name),
      )
      if (!found.includes(-1)) positions = found
      // A title may stand above the header, but no command may.
      else if (line > 5 || /^\d/.test(cells[0]!))
        refuse(`Expected the header ${COLUMNS.join(',')}, but found ${quoted(text)}.`)
    }
  }
  if (latest.size === 0)
    throw new InputError(`${fileName} holds no commands under the header ${COLUMNS.join(',')}.`)
}

function parse(
  cells: string[],
  line: number,
  { organisation }: Device,
  refuse: (problem: string) => never,
): LoggedCommand {
  const command = COMMAND_NAMES.find((name) => name === cells[1]!.toUpperCase())
  if (!command)
    return refuse(`Unknown command ${quoted(cells[1]!)}. Choices: ${COMMAND_NAMES.join(', ')}.`)
  const number = (index: number, limit: number, ifEmpty?: number): number => {
    const cell = cells[index]!
    if (cell === '' && ifEmpty !== undefined) return ifEmpty
    // pandas writes a column that has empty cells as 5.0.
    if (/^\d+(\.0+)?$/.test(cell) && Number(cell) < limit) return Number(cell)
    return refuse(`Expected a ${COLUMNS[index]} from 0 to ${limit - 1}, but found ${quoted(cell)}.`)
  }
  const toBank = countPlaceFields(command) > 0
  return {
    line,
    command,
    cycle: number(0, Number.MAX_SAFE_INTEGER),
    channel: number(2, MAX_INDEX, 0),
    rank: number(3, MAX_INDEX, 0),
    bankgroup: toBank
      ? number(4, organisation.bankGroups, organisation.bankGroups === 1 ? 0 : undefined)
      : 0,
    bank: toBank ? number(5, organisation.banksPerGroup) : 0,
    row:
      countPlaceFields(command) > 2
        ? number(6, organisation.rows, command === 'ACT' ? undefined : -1)
        : -1,
    column: countPlaceFields(command) > 3 ? number(7, organisation.columns, -1) : -1,
  }
}

import type { Command } from 'commander'
import { PAGE_POLICIES, SCHEDULERS } from '../../sim/dram/controller/policies'
import { DEFAULT_DEVICE } from '../../sim/dram/standards/device'
import { ENGINES } from '../../sim/dram/system'
import { REQUEST_WRITERS } from '../../sim/workload/trace/formats'
import type { DramFlags } from './commands/dram'
import type { LogFlags } from './commands/logs'
import type { ReplayFlags } from './commands/replay'
import { jsonCommand, choiceOption, repeated } from './flags'

function withDevice(command: Command): Command {
  return command.option(
    '--device <name|file>',
    "a bundled device, a YAML file, Ramulator's .cfg or DRAMsim3's .ini",
    DEFAULT_DEVICE,
  )
}

function withOutputFlags(command: Command): Command {
  return command
    .option('--commands <file>', 'write the command log, as CSV')
    .option('--requests <file>', 'write the requests, as a trace')
    .addOption(
      choiceOption(
        '--format <format>',
        "that trace's format (default: ramulator1)",
        Object.keys(REQUEST_WRITERS),
      ),
    )
}

/** The commands that work on requests and DRAM commands. */
export function addDramCommands(program: Command, outDir: string): void {
  withOutputFlags(
    withDevice(
      jsonCommand(
        program,
        'dram <trace>',
        'run a trace or a pattern through the DRAM, without storing it',
      ),
    ),
  )
    .option(
      '--mapping <mapping>',
      'a name, a .map file, or fields (default: row:bank:bankgroup:column)',
    )
    .option('--option <name=value>', 'an option of the mapping (repeatable)', repeated)
    .addOption(choiceOption('--scheduler <name>', '(default: fr-fcfs)', SCHEDULERS.names))
    .addOption(choiceOption('--page-policy <name>', '(default: open)', PAGE_POLICIES.names))
    .option('--channels <n>', '(default: 1)')
    .option('--ranks <n>', '(default: 1)')
    .option('--bus-bits <n>', "a channel's width (default: the standard's usual one)")
    .option('--read-queue <n>', '(default: 32)')
    .option('--write-queue <n>', '(default: 32)')
    .option('--no-refresh', 'leave refresh out')
    .option('--no-burst', 'let a request carry one word of the bus, at the cost of a burst')
    .addOption(
      choiceOption(
        '--addresses <policy>',
        'for addresses past the capacity (default: refuse; wrap for CPU traces)',
        ['refuse', 'wrap', 'first-touch'],
      ),
    )
    .option('--max-requests <n>', '(default: 2000000000)')
    .addOption(
      choiceOption('--engine <name>', 'both give the same result (default: fast)', ENGINES),
    )
    .action(async (trace: string, flags: DramFlags) =>
      (await import('./commands/dram')).dram(outDir, trace, flags),
    )

  withDevice(
    jsonCommand(
      program,
      'check <log>',
      "list a command log's timing violations; exits with 1 if it has any",
    ),
  ).action(async (log: string, flags: LogFlags) =>
    (await import('./commands/logs')).check(log, flags),
  )

  withDevice(
    jsonCommand(program, 'energy <log>', "give a command log's energy, for one chip"),
  ).action(async (log: string, flags: LogFlags) =>
    (await import('./commands/logs')).energy(log, flags),
  )

  withOutputFlags(
    jsonCommand(program, 'replay <experiment>', "write a stored run's requests or DRAM commands"),
  )
    .option('--run <id|scheme>', 'which run, if there are several')
    .action(async (experiment: string, flags: ReplayFlags) =>
      (await import('./commands/replay')).replay(outDir, experiment, flags),
    )
}

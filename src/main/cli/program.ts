import { Command } from 'commander'
import { description, version } from '../../../package.json'
import { FORMATS, SEARCH_VIEWS, VIEWS } from '../../shared/figure/options'
import { ACCELERATORS } from '../../sim/chip/accelerator'
import { DEFAULT_DEVICE } from '../../sim/dram/standards/device'
import { SCHEMES } from '../../sim/experiment/schemes'
import { OBJECTIVES } from '../../sim/methods/deepopt/model/cost'
import type { MappingFlags } from './commands/best'
import type { ExportFlags } from './commands/export'
import type { InspectFlags } from './commands/inspect'
import type { ReproduceFlags } from './commands/reproduce'
import type { CompareFlags, RunFlags } from './commands/run'
import type { SearchFlags } from './commands/search'
import type { UiFlags } from './commands/ui'
import type { HistoryFlags } from './commands/browse'
import { addDramCommands } from './dram-program'
import { addExplainCommands } from './explain-program'
import { addHistoryCommands } from './history-program'
import {
  ALL,
  COMPARISON,
  FIGURE_OUT,
  JOBS,
  jsonCommand,
  choiceOption,
  repeated,
  wholeNumber,
  withFigureFlags,
  withSearchFlags,
} from './flags'
import type { JsonFlag } from './print'
import type { ReportFlags } from './report'
import { addQueueCommands, withExecutorFlags, withSlurmFlags } from './queue-program'

function withRunFlags(command: Command): Command {
  return withExecutorFlags(withSearchFlags(command))
    .option('--tuned', 'give each scheme its best setting of fusion, residency and double buffers')
    .option('--set <path=value>', 'override a field of the experiment (repeatable)', repeated)
    .option('--name <name>', "the experiment's name")
    .option('--project <name>', 'the project to store it in', 'Command line')
    .option(...ALL)
    .option('--dry-run', 'only check the experiment, and count its runs')
}

/** The commands and their flags. Each command's code is loaded only when it runs. */
export function createProgram(outDir: string): Command {
  const program = new Command('bankwise').description(description).version(version).exitOverride()
  const command = (usage: string, help: string): Command => jsonCommand(program, usage, help)

  program
    .command('ui')
    .description('open the workbench (the default)')
    .option('--browser', 'use the browser, even where Electron is installed')
    .option('--port <n>', 'the loopback port (default: any free one)', wholeNumber(0, 65_535))
    .option('--no-open', 'only print the address')
    .action(async (flags: UiFlags) => (await import('./commands/ui')).ui(outDir, flags))

  withRunFlags(
    command(
      'compare <workload>',
      'run schemes on a network, a trace or a pattern, and store the experiment',
    ),
  )
    .requiredOption('--schemes <a,b>', `any of ${SCHEMES.names.join(', ')}, or a file of plans`)
    .option(
      '--accelerator <name|file>',
      `${ACCELERATORS.names.join(', ')}, a saved design, or a YAML or SCALE-Sim .cfg file`,
    )
    .option('--device <name|file>', `the DRAM device (default: ${DEFAULT_DEVICE})`)
    .option(
      '--weight-density <share>',
      'the share of non-zero weights, N:M, or onnx for the zeros of the file',
    )
    .option('--activation-density <share>', 'the share of non-zeros in the feature maps')
    .action(async (workload: string, flags: CompareFlags) =>
      (await import('./commands/run')).compare(outDir, workload, flags),
    )

  withRunFlags(
    command('run <file>', 'run and store an experiment file; finished runs are reused'),
  ).action(async (file: string, flags: RunFlags) =>
    (await import('./commands/run')).run(outDir, file, flags),
  )

  withSlurmFlags(
    command(
      'reproduce [study]',
      "redo a paper's evaluation, and hold it against the paper's numbers (default: all)",
    ),
    'runs',
  )
    .option('--traces <folder>', 'your traces, for the claims that need some')
    .option('--out <folder>', 'also write its figures, tables, claims and experiment files')
    .option(...JOBS)
    .action(async (study: string | undefined, flags: ReproduceFlags) =>
      (await import('./commands/reproduce')).reproduce(outDir, study, flags),
    )

  withFigureFlags(
    withSlurmFlags(
      command(
        'search <networks...>',
        'find the best array and SRAM sizes within an area, by DeepOpt',
      ),
      'searches',
    ),
  )
    .option('--budget <mm2>', 'the area (default: 16)')
    .addOption(
      choiceOption(
        '--metric <metric>',
        'for the front, the layers and --save (default: ed)',
        OBJECTIVES,
      ),
    )
    .option('--weights <a,b>', 'what each network counts (default: 1)')
    .option('--set <path=value>', 'a setting of the grid or the model (repeatable)', repeated)
    .option('--front', 'list the Pareto front of area and the metric')
    .option(
      '--point <n>',
      'the design of that front to show or save (default: 1, the best)',
      wholeNumber(1, 1e6),
    )
    .option('--layers', 'list what each loop order costs each layer')
    .option('--save [name]', 'save the design as an accelerator')
    .option(...FIGURE_OUT)
    .addOption(choiceOption('--view <view>', 'what to draw (default: space)', SEARCH_VIEWS))
    .action(async (networks: string[], flags: SearchFlags) =>
      (await import('./commands/search')).search(outDir, networks, flags),
    )

  withSearchFlags(
    command('search-mapping <traces...>', 'find one XOR mapping for several traces or patterns'),
  )
    .option('--device <name|file>', `the DRAM device (default: ${DEFAULT_DEVICE})`)
    .option('--set <path=value>', 'a field of dram or cpu (repeatable)', repeated)
    .option('--out <file>', 'also write it, as .map or .sv')
    .action(async (traces: string[], flags: MappingFlags) =>
      (await import('./commands/best')).searchMapping(outDir, traces, flags),
    )

  command('history', 'list the stored experiments, studies and searches, the latest first')
    .option('--limit <n>', 'only so many (default: 50, or with --json all)', wholeNumber(1, 1e9))
    .option('--before <id>', 'only those before this one', wholeNumber(1, 1e15))
    .action(async (flags: HistoryFlags) =>
      (await import('./commands/browse')).history(outDir, flags),
    )

  command('show <experiment>', 'show a stored experiment, by id or name')
    .option(...ALL)
    .option('--layers', 'list each layer too')
    .action(async (experiment: string, flags: ReportFlags) =>
      (await import('./commands/browse')).show(outDir, experiment, flags),
    )

  addQueueCommands(program, outDir)
  addHistoryCommands(program, outDir)
  addExplainCommands(program, outDir)

  withFigureFlags(
    command('export <experiment>', "write a figure or a table, or a run's plans or mapping"),
  )
    .option(...COMPARISON)
    .option('--scheme <name>', 'whose plans or mapping (default: the one that was searched)')
    .requiredOption(
      '--out <file>',
      `its ending picks the format: ${FORMATS.join(', ')}; json for plans; map or sv for a mapping`,
    )
    .option(
      '--metric <name>',
      'see "list metrics" (default: elementsMoved, or cpuCycles or dramCycles for traces; in CSV, all)',
    )
    .addOption(choiceOption('--view <view>', 'what the bars are (default: totals)', VIEWS))
    .action(async (experiment: string, flags: ExportFlags) =>
      (await import('./commands/export')).exportFile(outDir, experiment, flags),
    )

  command(
    'inspect <network>',
    'show what is read from a network; set open sizes as in llama:prefill=512',
  )
    .option('--out <file.yaml>', 'also save it as YAML, to edit')
    .option('--skipped', 'list each skipped node')
    .option('--accelerator <name|file>', 'whose widths bytes are counted at', 'default')
    .action(async (network: string, flags: InspectFlags) =>
      (await import('./commands/inspect')).inspect(outDir, network, flags),
    )

  command(
    'list <kind>',
    'list bundled schemes, networks, devices, accelerators, metrics, planners, layouts, mappings or studies',
  ).action(async (kind: string, flags: JsonFlag) =>
    (await import('./commands/list')).list(outDir, kind, flags),
  )

  addDramCommands(program, outDir)
  return program
}

/** Flags alone mean `ui`. Commander's default command would take a misspelt one for an argument. */
export function withDefaultCommand(args: readonly string[]): string[] {
  const [first = '-'] = args
  const asksForHelp = ['-h', '--help', '-V', '--version'].includes(first)
  return first.startsWith('-') && !asksForHelp ? ['ui', ...args] : [...args]
}

import type { Command } from 'commander'
import { FORMATS } from '../../shared/figure/options'
import type { FiguresFlags } from './commands/figures'
import type { AddFlags } from './commands/plugin'
import type { ExportProjectFlags, VerifyFlags } from './commands/project'
import type { CollectFlags } from './commands/queue'
import { JOBS, jsonCommand, choiceOption, wholeNumber } from './flags'
import type { ExecutorFlags } from './outcome'
import type { JsonFlag } from './print'

/** The flags that choose where a command's work is done. `jobs` says what --per-task counts. */
export function withSlurmFlags(command: Command, jobs: string): Command {
  return command
    .addOption(choiceOption('--executor <executor>', 'where the work is done', ['local', 'slurm']))
    .option('--partition <name>', "Slurm: sbatch's --partition")
    .option('--account <name>', "Slurm: sbatch's --account")
    .option('--time <limit>', "Slurm: sbatch's --time, for each task")
    .option('--memory <size>', "Slurm: sbatch's --mem, for each task")
    .option(
      '--per-task <n>',
      `Slurm: ${jobs} in each task (default: 1, or as keeps to 1,000 tasks)`,
      wholeNumber(1, 1e6),
    )
    .option(
      '--at-once <n>',
      'Slurm: the tasks of an array that may run at once',
      wholeNumber(1, 1e6),
    )
    .option(
      '--jobs-folder <folder>',
      'Slurm: a folder that the nodes see too (default: bankwise-jobs)',
    )
}

/** The flags of a command that runs a stored experiment, which can also be left to Slurm. */
export function withExecutorFlags(command: Command): Command {
  return withSlurmFlags(command.option(...JOBS), 'comparisons').option(
    '--detach',
    'Slurm: submit and return; "collect" takes the results in',
  )
}

/** The commands for experiments that are under way, for whole projects, and for plugins. */
export function addQueueCommands(program: Command, outDir: string): void {
  jsonCommand(
    program,
    'queue',
    'list the experiments, studies and searches that are under way, or can be resumed',
  ).action(async (flags: JsonFlag) => (await import('./commands/queue')).queue(outDir, flags))
  jsonCommand(
    program,
    'cancel <experiment>',
    'stop an experiment, wherever it runs; finished runs stay',
  ).action(async (experiment: string, flags: JsonFlag) =>
    (await import('./commands/queue')).cancel(outDir, experiment, flags),
  )
  withExecutorFlags(
    jsonCommand(
      program,
      'resume <experiment>',
      'do the runs that were cancelled or interrupted, or that failed',
    ),
  ).action(async (experiment: string, flags: ExecutorFlags) =>
    (await import('./commands/queue')).resume(outDir, experiment, flags),
  )
  jsonCommand(program, 'collect <experiment>', 'take in the results that Slurm has finished')
    .option('--wait', 'until all its runs have ended; Ctrl+C leaves them running')
    .action(async (experiment: string, flags: CollectFlags) =>
      (await import('./commands/queue')).collect(outDir, experiment, flags),
    )
  program
    .command('slurm-task <folder> <first>', { hidden: true })
    .action(async (folder: string, first: string) =>
      (await import('../slurm/task')).runTask(outDir, folder, Number(first)),
    )

  const project = program.command('project').description('list, export, import or verify projects')
  jsonCommand(project, 'list', 'list the projects').action(async (flags: JsonFlag) =>
    (await import('./commands/project')).list(outDir, flags),
  )
  jsonCommand(project, 'export <project>', 'write a project as one file')
    .requiredOption('--out <file.bankwise>', 'the file')
    .option('--no-traces', 'name its traces by their hashes, and leave their content out')
    .action(async (name: string, flags: ExportProjectFlags) =>
      (await import('./commands/project')).exportTo(outDir, name, flags),
    )
  jsonCommand(project, 'import <file>', "take a project's file in; it runs no code").action(
    async (file: string, flags: JsonFlag) =>
      (await import('./commands/project')).importFrom(outDir, file, flags),
  )
  jsonCommand(
    project,
    'verify <project|file>',
    'do every run again, and report any difference (exit 1)',
  )
    .option(...JOBS)
    .action(async (name: string, flags: VerifyFlags) =>
      (await import('./commands/project')).verify(outDir, name, flags),
    )

  jsonCommand(
    program,
    'repeat <run>',
    'do one run again, by its id, and report any difference (exit 1)',
  ).action(async (run: string, flags: VerifyFlags) =>
    (await import('./commands/project')).repeat(outDir, run, flags),
  )
  jsonCommand(program, 'figures <project>', "draw all of a project's saved figures anew")
    .requiredOption('--out <folder>', 'where they go')
    .option('--formats <a,b>', `any of ${FORMATS.join(', ')}`, 'pdf,bib')
    .action(async (name: string, flags: FiguresFlags) =>
      (await import('./commands/figures')).figures(outDir, name, flags),
    )

  const plugin = program
    .command('plugin')
    .description('add, list or remove your own planners, layouts and mappings')
  jsonCommand(plugin, 'add <file>', 'agree to run this module, as it is now')
    .option('--yes', 'without being asked')
    .action(async (file: string, flags: AddFlags) =>
      (await import('./commands/plugin')).add(outDir, file, flags),
    )
  jsonCommand(plugin, 'list', 'list them').action(async (flags: JsonFlag) =>
    (await import('./commands/plugin')).list(flags),
  )
  jsonCommand(plugin, 'remove <name>', 'stop loading one').action(
    async (name: string, flags: JsonFlag) =>
      (await import('./commands/plugin')).remove(name, flags),
  )
}

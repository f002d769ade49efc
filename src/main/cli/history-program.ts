import type { Command } from 'commander'
import type { DoctorFlags } from './commands/doctor'
import type { ShowJobFlags } from './commands/job'
import { JOBS, jsonCommand } from './flags'
import type { JsonFlag } from './print'

/** The commands for stored studies and searches, and for the data folder. */
export function addHistoryCommands(program: Command, outDir: string): void {
  const job = program
    .command('job')
    .description('show, cancel, repeat or delete a study or a search that "history" lists')
  jsonCommand(job, 'show <id>', 'show its progress, or its result')
    .option('--wait', 'until it has ended; Ctrl+C leaves it running')
    .action(async (id: string, flags: ShowJobFlags) =>
      (await import('./commands/job')).show(outDir, id, flags),
    )
  jsonCommand(job, 'cancel <id>', 'stop it, whichever process has it').action(
    async (id: string, flags: JsonFlag) =>
      (await import('./commands/job')).cancel(outDir, id, flags),
  )
  jsonCommand(job, 'repeat <id>', 'run it again here, as a new job')
    .option(...JOBS)
    .action(async (id: string, flags: JsonFlag & { jobs?: number }) =>
      (await import('./commands/job')).repeat(outDir, id, flags),
    )
  jsonCommand(job, 'delete <id>', 'take it out of the history').action(
    async (id: string, flags: JsonFlag) =>
      (await import('./commands/job')).remove(outDir, id, flags),
  )

  jsonCommand(
    program,
    'doctor',
    'check and repair the data folder, and give back unused space (exit 1 if a fault is left)',
  )
    .option('--dry-run', 'only look, and change nothing')
    .action(async (flags: DoctorFlags) => (await import('./commands/doctor')).doctor(outDir, flags))
}

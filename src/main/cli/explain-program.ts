import type { Command } from 'commander'
import { BUFFER_KINDS } from '../../sim/methods/rolling/hardware/layer'
import { OBJECTIVES } from '../../sim/methods/best/goal'
import type { SchemeFlag } from './choose'
import type { BoundFlags } from './commands/best'
import type { WaterfallFlags } from './commands/explain'
import type { BankFlags, FileFlags } from './commands/on-chip'
import {
  COMPARISON,
  FIGURE_OUT,
  jsonCommand,
  choiceOption,
  wholeNumber,
  withFigureFlags,
} from './flags'

/** The commands that look into the runs of a stored experiment. */
export function addExplainCommands(program: Command, outDir: string): void {
  const command = (usage: string, help: string): Command =>
    jsonCommand(program, usage, help).option(...COMPARISON)
  const ofScheme = (usage: string, help: string): Command =>
    command(usage, help).option('--scheme <name>', 'only this one')

  ofScheme(
    'plan <experiment> <layer>',
    "show a layer's loop nest, tiles, buffers and traffic",
  ).action(async (experiment: string, layer: string, flags: SchemeFlag) =>
    (await import('./commands/explain')).plan(outDir, experiment, layer, flags),
  )

  withFigureFlags(
    command('waterfall <experiment>', 'change one scheme into another, a part at a time'),
  )
    .option('--from <scheme>', '(default: the runner-up of a search, or the last)')
    .option('--to <scheme>', '(default: one that was searched, or the first)')
    .option(
      '--metric <name>',
      'see "list metrics" (default: that of a search, latencyUs, or cpuCycles with cores)',
    )
    .option(...FIGURE_OUT)
    .action(async (experiment: string, flags: WaterfallFlags) =>
      (await import('./commands/explain')).waterfall(outDir, experiment, flags),
    )

  withFigureFlags(
    ofScheme(
      'bound <experiment>',
      "show each layer's gap to its lower bound, and what binds it; --out draws the roofline",
    ),
  )
    .addOption(
      choiceOption('--objective <objective>', "(default: the search's, or edp)", OBJECTIVES),
    )
    .option(...FIGURE_OUT)
    .action(async (experiment: string, flags: BoundFlags) =>
      (await import('./commands/best')).bound(outDir, experiment, flags),
    )

  ofScheme('timeline <experiment> [layer]', 'show the time in loads, compute, stalls and stores')
    .option('--out <file.json>', 'also write every span, for Perfetto')
    .action(async (experiment: string, layer: string | undefined, flags: FileFlags) =>
      (await import('./commands/on-chip')).timeline(outDir, experiment, layer, flags),
    )

  withFigureFlags(
    ofScheme(
      'banks <experiment> [layer]',
      'show how each layer splits the SRAM, or simulate the banks for a layer of rolling',
    ),
  )
    .addOption(choiceOption('--buffers <kind>', "(default: the plan's)", BUFFER_KINDS))
    .option('--cycles-per-word <n>', 'of external memory (default: 1)', wholeNumber(1, 1024))
    .option('--trace <file>', 'also write the fills and stores as a memory trace')
    .option(...FIGURE_OUT)
    .action(async (experiment: string, layer: string | undefined, flags: BankFlags) =>
      (await import('./commands/on-chip')).banks(outDir, experiment, layer, flags),
    )

  ofScheme('programs <experiment> [layer]', "write the programs of autoopt's address generators")
    .requiredOption('--out <file.csv>', 'a row for each program')
    .action(async (experiment: string, layer: string | undefined, flags: Required<FileFlags>) =>
      (await import('./commands/on-chip')).programs(outDir, experiment, layer, flags),
    )
}

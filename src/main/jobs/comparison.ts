import type { RunResult } from '../../sim/run/result'
import type { Workload } from '../../sim/workload/workload'
import { describeFailure, type Failure, type JobContext } from './job'
import { RANK_COUNT } from './kinds/rank-count'
import { RUN } from './kinds/run'
import { type ComparedRun, type KnownRanks, runComparison } from './ranks'
import { withRanks } from '../../sim/experiment/expand'

/** How one run of a comparison ended. Slurm's result files hold these fields. */
export type RunOutcome =
  | {
      readonly status: 'done'
      /** The ranks that it needs, and those that it got. */
      readonly need: number
      readonly ranks: number
      /** Left out if it is stored already. */
      readonly result?: RunResult | undefined
    }
  | Failure

/** Does a comparison where there is no store, and hands over each run's outcome as it ends. */
export function compareWithoutStore<Run extends ComparedRun & KnownRanks>(
  context: JobContext,
  runs: readonly Run[],
  loadWorkload: (run: Run) => Workload,
  onOutcome: (run: Run, outcome: RunOutcome) => void,
): Promise<void> {
  return runComparison(runs, {
    findNeed: async (run) =>
      run.need ?? context.run(RANK_COUNT, { workload: loadWorkload(run), settings: run.settings }),
    async simulate(run, ranks, need) {
      const settings = withRanks(run.settings, ranks)
      const result =
        run.storedAt === ranks
          ? undefined
          : await context.run(RUN, { workload: loadWorkload(run), settings })
      onOutcome(run, { status: 'done', need, ranks, result })
    },
    fail: (run, error) => onOutcome(run, describeFailure(error)),
  })
}

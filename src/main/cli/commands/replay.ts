import { describeCase } from '../../../shared/compare/comparison'
import { resolveRunSettings } from '../../../shared/compare/resolved-settings'
import { InputError } from '../../../sim/base/errors'
import { withApi } from '../client'
import type { OutputFlags } from '../../files/dram'
import { runOnce } from '../../jobs/executors/once'
import { REPLAY } from '../../jobs/kinds/replay'
import { listPluginParts } from '../../plugins/source'
import { type JsonFlag, print } from '../print'

export interface ReplayFlags extends JsonFlag, OutputFlags {
  readonly run?: string
}

/** Requests and commands are not stored. A run repeats bit for bit, so it is run again for them. */
export async function replay(
  outDir: string,
  experiment: string,
  flags: ReplayFlags,
): Promise<void> {
  const { requests, commands, format } = flags
  if (!requests && !commands)
    throw new InputError('Give --requests FILE, --commands FILE, or both.')
  await withApi({ outDir }, async (api) => {
    const done = (await api.experiments.get({ experiment })).runs.filter(({ metrics }) => metrics)
    const [run, other] = done.filter(
      ({ id, scheme }) => flags.run === undefined || [id, scheme].includes(flags.run),
    )
    if (!run || other) {
      const choices = done
        .slice(0, 20)
        .map((each) => `${each.id} (${describeCase(each)}, ${each.scheme})`)
      throw new InputError(
        `Choose one finished run with --run: ${choices.join(', ') || 'there is none'}.`,
      )
    }
    if (run.settings.dram.model === 'counter') {
      throw new InputError(
        'That run only counted its requests. Run it without dram.model: counter.',
      )
    }
    const workload = await api.workloads.ofRun({ run: run.id })
    const settings = resolveRunSettings(run)
    const metrics = await runOnce(outDir, listPluginParts(settings.scheme), REPLAY, {
      workload,
      settings,
      outputs: { requests, commands, format },
    })
    print(
      flags,
      { requests, commands, metrics },
      () => `Wrote ${[requests, commands].filter(Boolean).join(' and ')}`,
    )
  })
}

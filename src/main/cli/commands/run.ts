import { dirname, parse as parsePath } from 'node:path'
import { describeCase } from '../../../shared/comparison'
import type { Run } from '../../../shared/records'
import { FieldError, InputError } from '../../../sim/base/errors'
import { type ExperimentSpec, parseSpec } from '../../../sim/experiment/spec'
import type { Effort, Objective } from '../../../sim/plan/planners/best/goal'
import { withApi } from '../client'
import { readYamlFile } from '../files'
import { blamingOverrides, parseOverride, withOverrides } from '../overrides'
import { type JsonFlag, print } from '../print'
import { report } from '../report'
import { withFilesRead } from '../spec-files'
import { watch } from '../watch'

export interface RunFlags extends JsonFlag {
  readonly set?: readonly string[]
  readonly name?: string
  readonly project: string
  readonly jobs?: number
  readonly objective?: Objective
  readonly effort?: Effort
}

export interface CompareFlags extends RunFlags {
  readonly schemes: string
  readonly accelerator?: string
  readonly device?: string
  readonly weightDensity?: string
  readonly activationDensity?: string
}

export async function compare(
  outDir: string,
  workload: string,
  flags: CompareFlags,
): Promise<void> {
  const { accelerator, device, weightDensity: weights, activationDensity: activations } = flags
  const density = (weights ?? activations) === undefined ? undefined : { weights, activations }
  const schemes = flags.schemes.split(',').filter((name) => name.trim())
  if (schemes.length === 0)
    throw new InputError('--schemes needs a name. See "bankwise list schemes".')
  try {
    await execute(
      outDir,
      parseSpec({ workloads: [workload], schemes, accelerator, dram: { device }, density }),
      '.',
      flags,
    )
  } catch (error) {
    // There is no file here, so the path of a field would mean nothing.
    throw error instanceof FieldError ? new InputError(error.problem) : error
  }
}

export async function run(outDir: string, path: string, flags: RunFlags): Promise<void> {
  const file = await readYamlFile(path)
  try {
    const spec = parseSpec(file.value)
    await execute(
      outDir,
      { ...spec, name: spec.name ?? parsePath(path).name },
      dirname(path),
      flags,
    )
  } catch (error) {
    throw file.located(error)
  }
}

async function execute(
  outDir: string,
  given: ExperimentSpec,
  folder: string,
  flags: RunFlags,
): Promise<void> {
  const overrides = (flags.set ?? []).map((text) => parseOverride(text))
  const { name = given.name, objective = given.objective, effort = given.effort } = flags
  try {
    const wanted = withOverrides({ ...given, name, objective, effort }, overrides)
    await withApi({ outDir, jobs: flags.jobs }, async (api) => {
      const spec = await withFilesRead(wanted, folder, api)
      const project = await api.projects.create({ name: flags.project, reuse: true })
      const { id } = await api.experiments.create({ projectId: project.id, spec })
      await watch(api, id)
      const results = await api.experiments.get({ experiment: id })
      print(flags, results, () => report(results))
      requireDone(results.runs)
    })
  } catch (error) {
    throw blamingOverrides(error, overrides)
  }
}

function requireDone(runs: readonly Run[]): void {
  const unfinished = runs.filter(({ status }) => status !== 'done')
  const [first] = unfinished
  if (!first) return
  const which = `${describeCase(first)}, ${first.scheme}`
  const message = `${unfinished.length} of ${runs.length} runs did not finish. The first (${which}): ${first.error ?? first.status}`
  throw unfinished.every(({ status }) => status === 'refused')
    ? new InputError(message)
    : new Error(message)
}

import { dirname, parse as parsePath } from 'node:path'
import { FieldError, InputError } from '../../../sim/base/errors'
import { grouped } from '../../../sim/base/math'
import { parseYaml } from '../../../sim/base/yaml'
import { carryChange, rewriteYaml } from '../../../sim/base/yaml-edit'
import { type ExperimentSpec, parseSpec, withAllTuned } from '../../../sim/experiment/spec'
import type { Effort, Objective } from '../../../sim/methods/best/goal'
import { withApi } from '../client'
import { readTextFile } from '../../files/read'
import { type ExecutorFlags, waitAndReport, readSlurmOptions } from '../outcome'
import { blamingOverrides, parseOverride, withOverrides } from '../overrides'
import { print } from '../print'
import { withFilesRead } from '../../files/spec'

export interface RunFlags extends ExecutorFlags {
  readonly set?: readonly string[]
  readonly name?: string
  readonly project: string
  readonly dryRun?: boolean
  readonly tuned?: boolean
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
  const text = await readTextFile(path)
  const file = parseYaml(text, path)
  try {
    const spec = parseSpec(file.value)
    const given = { ...spec, name: spec.name ?? parsePath(path).name }
    // The stored text says what ran, so it gains what flags changed and what other files held.
    const writeSource = (ran: ExperimentSpec): string =>
      rewriteYaml(text, carryChange(file.value, given, ran) as Record<string, unknown>)
    await execute(outDir, given, dirname(path), flags, writeSource)
  } catch (error) {
    throw file.located(error)
  }
}

async function execute(
  outDir: string,
  given: ExperimentSpec,
  folder: string,
  flags: RunFlags,
  writeSource?: (ran: ExperimentSpec) => string,
): Promise<void> {
  const overrides = (flags.set ?? []).map((text) => parseOverride(text))
  const { name = given.name, objective = given.objective, effort = given.effort } = flags
  const tuned = flags.tuned ? withAllTuned(given) : given
  const slurm = readSlurmOptions(flags)
  try {
    const wanted = withOverrides({ ...tuned, name, objective, effort }, overrides)
    await withApi({ outDir, jobs: flags.jobs }, async (api) => {
      const spec = await withFilesRead(wanted, folder, api)
      if (flags.dryRun) {
        const runCount = await api.experiments.count({ spec })
        return print(flags, { runCount }, () => `The experiment has ${grouped(runCount)} runs.`)
      }
      const project = await api.projects.create({ name: flags.project, reuse: true })
      const { id, runCount, doneCount } = await api.experiments.create({
        projectId: project.id,
        spec,
        source: writeSource?.(spec),
        slurm,
      })
      if (runCount > spec.schemes.length)
        console.error(
          `Experiment ${id} has ${grouped(runCount)} runs, of which ${grouped(doneCount)} are done already.`,
        )
      await waitAndReport(api, id, flags)
    })
  } catch (error) {
    throw blamingOverrides(error, overrides)
  }
}

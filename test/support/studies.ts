import { runExperiment } from '../../src/main/library'
import { STUDIES } from '../../src/sim/methods/studies'
import { buildStudyReport } from '../../src/sim/study/report'
import { sandbox } from './product'
import { FULL } from './size'

/** A study's claims and tables. Unless the tests are full, `shorten` gives its experiments' runs. */
export async function reproduced(name, shorten) {
  if (FULL || !shorten) {
    const { claims, studies } = await sandbox().json('reproduce', name)
    return { claims, tables: studies[0].tables }
  }
  const study = STUDIES.get(name)
  const experiments = study.experiments([])
  const runs = await shorten(experiments)
  return buildStudyReport(
    study,
    study.conclude(Object.fromEntries(experiments.map(({ name }, at) => [name, runs[at]]))),
  )
}

/** One network runs, and its results stand for those of the others. */
export const onlyOn = (network) => async (experiments) => {
  const all = []
  for (const { spec } of experiments) {
    const runs = spec.workloads.includes(network)
      ? await runExperiment({ ...spec, workloads: [network] })
      : all[0]
    all.push(spec.workloads.flatMap((workload) => runs.map((run) => ({ ...run, workload }))))
  }
  return all
}

/** Each image is a tenth as high. */
export function onStrips(experiments) {
  const strip = (pixels) => pixels.replace(/(?<=height=)\d+/, (height) => Math.ceil(height / 10))
  return Promise.all(
    experiments.map(({ spec }) => runExperiment({ ...spec, workloads: spec.workloads.map(strip) })),
  )
}

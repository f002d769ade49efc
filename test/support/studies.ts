import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { parse } from 'yaml'
import { runExperiment } from '../../src/main/library'
import { reviveNumber, STORED_JOB_RESULT, writeJobResult } from '../../src/main/stored/job'
import { assertShape } from '../../src/main/stored/restore'
import { STUDIES } from '../../src/sim/methods/studies'
import { buildStudyReport } from '../../src/sim/study/report'
import { ROOT, sandbox } from './product'
import { FULL } from './size'

/** A paper's claims as `resources/claims` has them. `paper` is text, with the digits that were printed. */
export function readClaims(study) {
  const groups = parse(readFileSync(join(ROOT, 'resources/claims', `${study}.yaml`), 'utf8'))
  return groups.flatMap(({ kind, values }) =>
    Object.entries(values).map(([key, paper]) => ({ id: `${study}.${key}`, kind, paper })),
  )
}

/** The history must read back what any study gives. */
function assertStorable(output) {
  const stored = writeJobResult({ kind: 'study', output })
  assertShape(STORED_JOB_RESULT.schema, JSON.parse(stored, reviveNumber))
}

/** A study's claims and tables. Unless the tests are full, `shorten` runs a part of its experiments. */
export async function reproduce(name, shorten) {
  if (FULL || !shorten) {
    const { claims, studies } = await sandbox().json('reproduce', name)
    assertStorable({ ...studies[0], claims })
    return { claims, tables: studies[0].tables }
  }
  const study = STUDIES.get(name)
  const experiments = study.experiments([])
  const runs = await shorten(experiments)
  const report = buildStudyReport(
    study,
    study.conclude(Object.fromEntries(experiments.map(({ name }, at) => [name, runs[at]]))),
  )
  assertStorable({ ...report, experiments: [] })
  return report
}

/** Only this network runs. The claims that need another then have no value. */
export const onlyOn = (network) => async (experiments) => {
  const all = []
  for (const { spec } of experiments) {
    const isIncluded = spec.workloads.includes(network)
    all.push(isIncluded ? await runExperiment({ ...spec, workloads: [network] }) : [])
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

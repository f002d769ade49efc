import { readdir, stat } from 'node:fs/promises'
import { join, resolve } from 'node:path'
import { stringify } from 'csv-stringify/sync'
import type { Api } from '../../../shared/api/contract'
import type { StudyResults } from '../../../shared/records/records'
import {
  CLAIM_HEADER,
  claimCells,
  describeCell,
  describeClaims,
  judgeClaim,
} from '../../../shared/text/study'
import { InputError } from '../../../sim/base/errors'
import { groupBy } from '../../../sim/base/group-by'
import { STUDIES } from '../../../sim/methods/studies'
import { explained } from '../../files/errors'
import { makeFolder, replaceFile } from '../../files/output'
import { withApi } from '../client'
import { readSlurmOptions, type SlurmFlags } from '../outcome'
import { watchJobs } from '../watch'
import { type JsonFlag, plain, print, table } from '../print'
import { isTraceFile } from '../../files/workloads'

export interface ReproduceFlags extends JsonFlag, SlurmFlags {
  readonly traces?: string
  readonly out?: string
  readonly jobs?: number
}

export async function reproduce(
  outDir: string,
  name: string | undefined,
  flags: ReproduceFlags,
): Promise<void> {
  const studies = name === undefined ? STUDIES.entries : [STUDIES.get(name)]
  const { traces: folder, out, jobs } = flags
  const slurm = readSlurmOptions(flags)
  const wanted = studies.some(({ takesTraces }) => takesTraces)
  if (folder !== undefined && !wanted)
    console.error(`Warning: ${name} takes no traces, so --traces is not used.`)
  await withApi({ outDir, jobs }, async (api) => {
    const traces = folder !== undefined && wanted ? await linkTraces(folder, api) : []
    const all: StudyResults[] = []
    for (const { name: study, takesTraces } of studies) {
      const results = await watchJobs(
        api,
        api.studies.run({ study, traces: takesTraces ? traces : [], slurm }),
      )
      if (out !== undefined) await save(results, out, api)
      all.push(results)
    }
    const studiesOnly = all.map((results) => ({ ...results, claims: undefined }))
    print(flags, { claims: all.flatMap(({ claims }) => claims), studies: studiesOnly }, () =>
      all.map(describeStudy).join('\n\n\n'),
    )
  })
}

/** Imports the traces of a folder. Other files are left out with a warning. */
async function linkTraces(folder: string, api: Api): Promise<string[]> {
  const names = await readdir(folder).catch((error: unknown) => {
    throw explained(error, `read the folder ${folder}`)
  })
  const traces: string[] = []
  for (const name of names.filter((entry) => !entry.startsWith('.')).sort()) {
    const path = join(folder, name)
    const isFile = (await stat(path).catch(() => undefined))?.isFile()
    if (isFile && (await isTraceFile(path)))
      traces.push((await api.workloads.linkTrace({ path })).workload)
    else console.error(plain(`Warning: ${path} is no trace, and is left out.`))
  }
  if (traces.length === 0) throw new InputError(`${folder} holds no traces.`)
  return traces
}

export function describeStudy({ study, citation, claims, tables, remarks }: StudyResults): string {
  const groups = [...groupBy(claims, ({ what, why }) => `${what}. ${why}`)].map(
    ([heading, members]) => {
      const rows = members.map((claim) => [
        `  ${claim.id}`,
        ...claimCells(claim),
        judgeClaim(claim),
      ])
      return `${heading}\n${table([['', ...CLAIM_HEADER, ''], ...rows], 1)}`
    },
  )
  return [
    `Study ${study}: ${citation}`,
    ...groups,
    ...tables.map(
      ({ title, header, rows }) =>
        `${title}\n${table([header, ...rows.map((row) => row.map(describeCell))], 1)}`,
    ),
    [...remarks.map((remark) => plain(`Note: ${remark}`)), describeClaims(claims)].join('\n'),
  ].join('\n\n')
}

async function save(
  { study, claims, tables, figures, experiments }: StudyResults,
  folder: string,
  api: Api,
): Promise<void> {
  makeFolder(folder)
  const write = (name: string, content: string | ArrayBuffer): void =>
    replaceFile(
      resolve(folder, `${study}-${name}`),
      typeof content === 'string' ? Buffer.from(content) : new Uint8Array(content),
    )
  write('claims.csv', stringify([...claims], { header: true, cast: { boolean: String } }))
  for (const { name, header, rows } of tables) {
    const values = rows.map((row) =>
      row.map((entry) => (typeof entry === 'string' ? entry : entry.value)),
    )
    write(`${name}.csv`, stringify([[...header], ...values], { escape_formulas: true }))
  }
  for (const figure of figures) {
    const file = await api.studies.figure({ figure, options: { format: 'pdf', columns: 2 } })
    write(`${figure.name}.pdf`, await file.arrayBuffer())
  }
  for (const { name, yaml } of experiments) write(`${name}.yaml`, yaml)
}

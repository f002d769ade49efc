import type { DoctorReport } from '../../../shared/records/storage'
import {
  describeFinding,
  describeHealth,
  describeUnused,
  listSpaceRows,
} from '../../../shared/text/storage'
import { formatValue } from '../../../shared/text/units'
import { withApi } from '../client'
import { type JsonFlag, plain, print, table } from '../print'

export interface DoctorFlags extends JsonFlag {
  readonly dryRun?: boolean
}

function describe(report: DoctorReport, dryRun: boolean): string {
  const { findings, unused, notes, backup, freedBytes, space } = report
  const lines = (texts: readonly string[]): string => texts.map(plain).join('\n')
  const removal = [
    dryRun ? 'Without --dry-run, this is removed:' : 'Removed:',
    ...unused.map((each) => `  ${describeUnused(each)}`),
  ]
  return [
    lines([describeHealth(report), ...findings.map((each) => `  ${describeFinding(each)}`)]),
    backup && plain(`The database as it was before is in ${backup}.`),
    unused.length > 0 && lines(removal),
    freedBytes > 0 && `Gave back ${formatValue(freedBytes, 'bytes')}.`,
    lines(notes.map((note) => `Note: ${note}`)),
    space && `${plain(space.folder)}\n${table(listSpaceRows(space), 1)}`,
  ]
    .filter(Boolean)
    .join('\n\n')
}

export function doctor(outDir: string, flags: DoctorFlags): Promise<void> {
  return withApi({ outDir }, async (api) => {
    const { dryRun = false } = flags
    const report = await api.storage.doctor({ dryRun })
    print(flags, report, () => describe(report, dryRun))
    if (!report.healthy) process.exitCode = 1
  })
}

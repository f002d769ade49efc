import { grouped } from '../../sim/base/math'
import {
  type DoctorReport,
  type Finding,
  type Space,
  SPACE_LABELS,
  type Unused,
  UNUSED_LABELS,
} from '../records/storage'
import { formatValue } from './units'

const STATUS_LABELS: Record<Finding['status'], string> = {
  repaired: 'Repaired',
  repairable: 'Can be repaired',
  unrepaired: 'Not repaired',
  warning: 'Warning',
}

export function describeHealth({ findings }: DoctorReport): string {
  const faults = findings.filter(({ status }) => status !== 'warning')
  if (faults.length === 0) return 'The data folder has no faults.'
  const repaired = faults.filter(({ status }) => status === 'repaired')
  return `Found ${grouped(faults.length)} ${faults.length === 1 ? 'fault' : 'faults'}, and repaired ${grouped(repaired.length)}.`
}

export function describeFinding({ status, problem, remedy }: Finding): string {
  const lead = status === 'repairable' ? 'The repair: ' : ''
  return `${STATUS_LABELS[status]}. ${problem.replace(/\.?$/, '.')} ${lead}${remedy}`
}

export function describeUnused({ kind, count, bytes }: Unused): string {
  return `${UNUSED_LABELS[kind]}: ${grouped(count)} (${formatValue(bytes, 'bytes')})`
}

/** A row for each part that takes any space, and one for the total. */
export function listSpaceRows({ parts, totalBytes }: Space): string[][] {
  const kinds = (Object.keys(SPACE_LABELS) as (keyof typeof parts)[]).filter(
    (kind) => parts[kind] > 0,
  )
  return [
    ...kinds.map((kind) => [SPACE_LABELS[kind], formatValue(parts[kind], 'bytes')]),
    ['Total', formatValue(totalBytes, 'bytes')],
  ]
}

import type { StoredJobSummary } from '../../shared/api/stored-jobs'
import { isRecord } from '../../sim/base/schema'

export function formatStart({ createdAt }: StoredJobSummary): string {
  return new Date(createdAt).toLocaleString('sv-SE').slice(0, 16)
}

/** A job's title, with the setting that most often tells it from others of that title. */
export function describeJob({ title, request }: StoredJobSummary): string {
  if (request?.kind === 'hardware-search' && isRecord(request.settings))
    return `${title} within ${String(request.settings.budgetMm2)} mm²`
  const traces = request?.kind === 'study' ? request.traces.length : 0
  return traces > 0 ? `${title} on ${traces} ${traces === 1 ? 'trace' : 'traces'}` : title
}

import type { TransferEnd } from '../../shared/api/transfers'
import { api } from '../api'
import { say } from '../changes'
import { queries, refresh } from '../queries'

export const TRANSFERS_KEY = ['transfers']

/** The jobs whose end this page waits for, or has reported. */
const followed = new Set<string>()

export function isFollowed(job: string): boolean {
  return followed.has(job)
}

function refreshTransfers(): void {
  void queries.invalidateQueries({ queryKey: TRANSFERS_KEY })
}

/** Waits for a transfer, and says how it ended. A failure is thrown. `sends` is set by the page that has the file. */
export async function followTransfer(job: string, sends = false): Promise<TransferEnd | null> {
  followed.add(job)
  refreshTransfers()
  const end = await api.transfers.wait({ job, sends }).finally(refreshTransfers)
  if (end?.status === 'exported') say(`Exported ${end.fileName}`)
  if (end?.status === 'imported') {
    say(`Imported ${end.project.name}`)
    for (const warning of end.warnings) say(warning, 'yellow')
    await refresh()
  }
  return end
}

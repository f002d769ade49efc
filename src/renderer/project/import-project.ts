import { PART_BYTES } from '../../shared/api/transfers'
import { api, isDesktop } from '../api'
import { readDataUrl } from '../files'
import { followTransfer } from '../transfer/follow'

/** Sends a file in parts, until the import wants no more. They go as text, since a browser is slow to free blobs. */
async function sendParts(job: string, file: File): Promise<void> {
  const askBeforeLeaving = (event: Event): void => event.preventDefault()
  // Electron would refuse to close without a word, and asks a question of its own.
  if (!isDesktop) window.addEventListener('beforeunload', askBeforeLeaving)
  try {
    for (let offset = 0; offset < file.size; offset += PART_BYTES) {
      const url = await readDataUrl(
        file.slice(offset, offset + PART_BYTES),
        `${file.name} cannot be read. Was it moved or changed? Nothing was imported.`,
      )
      if (!(await api.transfers.sendPart({ job, base64: url.slice(url.indexOf(',') + 1) }))) return
    }
  } catch (error) {
    await api.jobs.cancel({ job })
    throw error
  } finally {
    window.removeEventListener('beforeunload', askBeforeLeaving)
  }
}

/** Imports a project's file, and opens the project unless the user has gone to another screen meanwhile. */
export async function importProject(file: File, navigate: (path: string) => void): Promise<void> {
  const screen = location.hash
  const { job } = await api.transfers.startImport({ fileName: file.name, bytes: file.size })
  const [end] = await Promise.all([followTransfer(job, true), sendParts(job, file)])
  if (end?.status === 'imported' && location.hash === screen)
    navigate(`/projects/${end.project.id}`)
}

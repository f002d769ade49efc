import { useWindowEvent } from '@mantine/hooks'
import { useLocation } from 'wouter'
import { attempt } from '../changes'
import { addToLibrary } from '../library/add'
import { importProject } from '../project/import-project'

/** A file that is dropped where nothing asks for one: a project is imported, and anything else joins the library. */
export function useDrops(): void {
  const [, navigate] = useLocation()
  useWindowEvent(
    'dragover',
    (event) => event.dataTransfer?.types.includes('Files') && event.preventDefault(),
  )
  useWindowEvent('drop', (event) => {
    const files = [...(event.dataTransfer?.files ?? [])]
    if (files.length === 0 || (event.target as Element).closest('.mantine-Dropzone-root, .editor'))
      return
    event.preventDefault()
    for (const file of files) {
      void attempt(async () => {
        if (/\.bankwise$/i.test(file.name)) return importProject(file, navigate)
        await addToLibrary(file)
      })
    }
  })
}

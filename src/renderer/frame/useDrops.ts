import { useWindowEvent } from '@mantine/hooks'
import { useTakeFiles } from '../library/useTakeFiles'

/** Takes the files that are dropped where nothing asks for one. */
export function useDrops(): void {
  const takeFiles = useTakeFiles()
  useWindowEvent(
    'dragover',
    (event) => event.dataTransfer?.types.includes('Files') && event.preventDefault(),
  )
  useWindowEvent('drop', (event) => {
    const files = [...(event.dataTransfer?.files ?? [])]
    if (files.length === 0 || (event.target as Element).closest('.mantine-Dropzone-root, .editor'))
      return
    event.preventDefault()
    void takeFiles(files)
  })
}

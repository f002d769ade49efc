import { titleToFileName } from '../shared/figure/options'
import { checkTextSize, decodeText } from '../sim/base/text'

const RELEASE_AFTER_MS = 60_000

export async function textIn(file: File): Promise<string> {
  checkTextSize(file.size, file.name)
  return decodeText(new Uint8Array(await file.arrayBuffer()), file.name)
}

export function fileStem({ name }: File): string {
  return name.replace(/\.[^.]*$/, '')
}

export function readDataUrl(
  blob: Blob,
  failure = 'The preview could not be read.',
): Promise<string> {
  return new Promise((resolve, reject) => {
    const reader = new FileReader()
    reader.onload = () => resolve(reader.result as string)
    reader.onerror = () => reject(new Error(failure))
    reader.readAsDataURL(blob)
  })
}

export function startDownload(address: string, fileName = ''): void {
  const link = document.createElement('a')
  link.href = address
  link.download = fileName
  link.click()
}

/** A download in a browser, and the native save dialog under Electron. The name suits LaTeX. */
export function saveFile(blob: Blob, title: string, ending: string): void {
  const address = URL.createObjectURL(blob)
  startDownload(address, `${titleToFileName(title)}.${ending}`)
  setTimeout(() => URL.revokeObjectURL(address), RELEASE_AFTER_MS)
}

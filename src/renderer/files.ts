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

export function readDataUrl(blob: Blob): Promise<string> {
  return new Promise((resolve, reject) => {
    const reader = new FileReader()
    reader.onload = () => resolve(reader.result as string)
    reader.onerror = () => reject(new Error('The preview could not be read.'))
    reader.readAsDataURL(blob)
  })
}

/** A download in a browser, and the native save dialog under Electron. The name suits LaTeX. */
export function saveFile(blob: Blob, title: string, ending: string): void {
  const link = document.createElement('a')
  link.href = URL.createObjectURL(blob)
  link.download = `${titleToFileName(title)}.${ending}`
  link.click()
  setTimeout(() => URL.revokeObjectURL(link.href), RELEASE_AFTER_MS)
}

import { randomBytes } from 'node:crypto'
import {
  closeSync,
  fsyncSync,
  mkdirSync,
  openSync,
  renameSync,
  rmSync,
  writeFileSync,
} from 'node:fs'
import { explained } from './errors'

const FLUSH_CHARACTERS = 1 << 16

/** A file of any length that takes its name only once it is whole. */
export class OutputFile {
  private readonly draft: string
  private readonly descriptor: number
  private pending = ''

  constructor(private readonly path: string) {
    this.draft = `${path}.${randomBytes(4).toString('hex')}.tmp`
    try {
      this.descriptor = openSync(this.draft, 'w')
    } catch (error) {
      throw explained(error, `write ${path}`)
    }
  }

  write(text: string): void {
    this.pending += text
    if (this.pending.length < FLUSH_CHARACTERS) return
    writeFileSync(this.descriptor, this.pending)
    this.pending = ''
  }

  writeBytes(bytes: Uint8Array): void {
    writeFileSync(this.descriptor, bytes)
  }

  /** `last` is the rest of the content. */
  close(keep: boolean, last: string | Uint8Array = this.pending): void {
    try {
      if (keep) writeFileSync(this.descriptor, last)
      if (keep) fsyncSync(this.descriptor)
      closeSync(this.descriptor)
      if (keep) renameSync(this.draft, this.path)
    } catch (error) {
      throw explained(error, `write ${this.path}`)
    } finally {
      rmSync(this.draft, { force: true })
    }
  }
}

export function makeFolder(path: string): void {
  try {
    mkdirSync(path, { recursive: true })
  } catch (error) {
    throw explained(error, `make the folder ${path}`)
  }
}

/** Replaces a file in one step, so that a failure leaves the old one whole. */
export function replaceFile(path: string, content: Uint8Array): void {
  new OutputFile(path).close(true, content)
}

export async function saveBlob(path: string, file: Blob): Promise<void> {
  replaceFile(path, new Uint8Array(await file.arrayBuffer()))
}

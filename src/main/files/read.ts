import { existsSync } from 'node:fs'
import { type FileHandle, open } from 'node:fs/promises'
import { isAbsolute, join } from 'node:path'
import type { Entry, Registry } from '../../sim/base/registry'
import { checkTextSize, decodeText } from '../../sim/base/text'
import { parseYaml, type YamlFile } from '../../sim/base/yaml'
import type { ByteSource } from '../../sim/workload/onnx/strip'
import { explained } from './errors'

/** The file that `name` stands for, or nothing if it is (or is meant to be) a bundled name. */
export function resolveFilePath(
  name: string,
  folder: string,
  bundled: Registry<Entry>,
): string | undefined {
  if (bundled.find(name)) return undefined
  const path = fileIn(folder, name)
  return /[./\\]/.test(name) || existsSync(path) ? path : undefined
}

/** A path as a file of any platform gives it. */
export function fileIn(folder: string, name: string): string {
  const native = process.platform === 'win32' ? name : name.replaceAll('\\', '/')
  return isAbsolute(native) ? native : join(folder, native)
}

export async function reading<T>(
  path: string,
  read: (source: ByteSource) => Promise<T>,
): Promise<T> {
  let file: FileHandle | undefined
  try {
    const handle = (file = await open(path))
    const { size } = await handle.stat()
    return await read({
      size,
      async read(offset, length) {
        const { buffer, bytesRead } = await handle.read(new Uint8Array(length), 0, length, offset)
        return buffer.subarray(0, bytesRead)
      },
    })
  } catch (error) {
    throw explained(error, `read ${path}`)
  } finally {
    await file?.close()
  }
}

export function readTextFile(path: string): Promise<string> {
  return reading(path, async (source) => {
    checkTextSize(source.size, path)
    return decodeText(await source.read(0, source.size), path)
  })
}

export async function readYamlFile(path: string): Promise<YamlFile> {
  return parseYaml(await readTextFile(path), path)
}

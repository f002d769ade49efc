import { type Document, isNode, LineCounter, parseDocument } from 'yaml'
import { FieldError, type FieldPath, InputError, messageOf } from './errors'
import { decodeText } from './text'

export const MAX_YAML_BYTES = 2 * 2 ** 20

export interface YamlFile {
  readonly value: unknown
  /** Runs `read`, and adds this file's name and the field's line to any `FieldError` it raises. */
  locate<T>(read: () => T): T
  /** The same for an error that is already caught. Any other error is returned as it is. */
  located(error: unknown): unknown
}

export function checkYamlSize(size: number, fileName: string): void {
  if (size > MAX_YAML_BYTES) {
    throw new InputError(
      `${fileName} is larger than 2 MiB, the limit for a network or settings in text.`,
    )
  }
}

export function parseYaml(content: string | Uint8Array, fileName: string): YamlFile {
  checkYamlSize(content.length, fileName)
  const source = typeof content === 'string' ? content : decodeText(content, fileName)
  const lineCounter = new LineCounter()
  const document = parseDocument(source, { lineCounter, merge: true, prettyErrors: false })
  const place = (offset: number): string => `${fileName}:${lineCounter.linePos(offset).line}`

  const [fault] = document.errors
  if (fault) throw new InputError(`${place(fault.pos[0])}: Not valid YAML: ${fault.message}.`)
  if (!document.contents) throw new InputError(`${fileName} is empty.`)

  const located = (error: unknown): unknown =>
    error instanceof FieldError
      ? new InputError(`${place(offsetOf(document, error.path))}: ${error.message}`)
      : error
  return {
    value: plainValue(document, fileName),
    located,
    locate(read) {
      try {
        return read()
      } catch (error) {
        throw located(error)
      }
    },
  }
}

function plainValue(document: Document, fileName: string): unknown {
  try {
    const value: unknown = document.toJS({ maxAliasCount: 10_000 })
    JSON.stringify(value) // Throws on an alias that contains itself.
    return value
  } catch (error) {
    throw new InputError(`${fileName}: Not valid YAML: ${messageOf(error).split('\n')[0]}.`)
  }
}

/** Where the field starts or, if it is absent, the nearest one that encloses it. */
function offsetOf(document: Document, path: FieldPath): number {
  for (let depth = path.length; depth >= 0; depth--) {
    const node = document.getIn(path.slice(0, depth), true)
    if (isNode(node) && node.range) return node.range[0]
  }
  return 0
}

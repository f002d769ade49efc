import {
  Composer,
  type CST,
  type Document,
  isMap,
  isNode,
  isScalar,
  Lexer,
  LineCounter,
  Parser,
  visit,
} from 'yaml'
import { FieldError, type FieldPath, InputError, errorMessage } from './errors'
import { quoted } from './lines'
import { grouped } from './math'
import { checkTextSize, decodeText } from './text'

/** Values and punctuation marks. The parser takes several hundred bytes for each. */
const MAX_TOKENS = 500_000
const MAX_ALIASES = 2000
const MAX_DEPTH = 64

export interface YamlFile {
  readonly value: unknown
  /** Runs `read`, and adds this file's name and the field's line to any `FieldError` it raises. */
  locate<T>(read: () => T): T
  /** The same for an error that is already caught. Any other error is returned as it is. */
  located(error: unknown): unknown
}

/** Refuses, at the lexer's speed, YAML that would take long to parse. */
export function checkYamlSize(source: string, fileName: string): void {
  checkTextSize(source.length, fileName)
  let tokens = 0
  let aliases = 0
  for (const lexeme of new Lexer().lex(source)) {
    if (lexeme > ' ') tokens++
    if (lexeme.startsWith('*')) aliases++
    if (tokens > MAX_TOKENS || aliases > MAX_ALIASES) {
      throw new InputError(
        `${fileName} is past the limit for YAML: ${grouped(MAX_TOKENS)} values and punctuation marks, and ${grouped(MAX_ALIASES)} aliases.`,
      )
    }
  }
}

export function parseYaml(content: string | Uint8Array, fileName: string): YamlFile {
  checkTextSize(content.length, fileName)
  const source = typeof content === 'string' ? content : decodeText(content, fileName)
  checkYamlSize(source, fileName)
  const lineCounter = new LineCounter()
  const place = (offset: number): string => `${fileName}:${lineCounter.linePos(offset).line}`
  const document = parseOneDocument(source, lineCounter, place)

  const [fault] = document.errors
  if (fault) throw new InputError(`${place(fault.pos[0])}: Not valid YAML: ${fault.message}.`)
  if (!document.contents) throw new InputError(`${fileName} is empty.`)

  const located = (error: unknown): unknown =>
    error instanceof FieldError
      ? new InputError(
          `${place(findKeyOffset(document, error) ?? findOffset(document, error.path))}: ${error.message}`,
        )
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

/** As the library's `parseDocument`, but with a limit on depth, and repeated keys found in linear time. */
function parseOneDocument(
  source: string,
  lines: LineCounter,
  place: (offset: number) => string,
): Document {
  const parser = new Parser(lines.addNewLine)
  const tokens: CST.Token[] = []
  lines.addNewLine(0)
  for (const lexeme of new Lexer().lex(source)) {
    tokens.push(...parser.next(lexeme))
    // Only the first fault is reported.
    if (tokens.at(-1)?.type === 'error') break
    if (parser.stack.length > MAX_DEPTH) {
      throw new InputError(`${place(parser.offset)}: YAML may nest ${MAX_DEPTH} deep at most.`)
    }
  }
  tokens.push(...parser.end())
  const composer = new Composer({ merge: true, uniqueKeys: false, logLevel: 'error' })
  const [document, ...more] = withoutStacks(() => [
    ...composer.compose(tokens, true, source.length),
  ])
  const second = more.find(({ contents }) => !isScalar(contents) || contents.value !== null)
  if (second) throw new InputError(`${place(second.range[0])}: A file may hold one YAML document.`)
  visit(document!, {
    Map(_, { items }) {
      const seen = new Set<string>()
      for (const { key } of items) {
        if (!isScalar(key) || typeof key.value === 'symbol') continue
        if (seen.has(String(key.value))) {
          throw new InputError(
            `${place(key.range?.[0] ?? 0)}: ${quoted(String(key.value))} is given twice.`,
          )
        }
        seen.add(String(key.value))
      }
    },
  })
  return document!
}

/** The library makes an error for every fault, and their stacks would take most of the memory. */
function withoutStacks<T>(run: () => T): T {
  const { stackTraceLimit } = Error
  Error.stackTraceLimit = 0
  try {
    return run()
  } finally {
    Error.stackTraceLimit = stackTraceLimit
  }
}

function plainValue(document: Document, fileName: string): unknown {
  let values = 0
  // Aliases can repeat a value without end.
  const count = (value: unknown, depth: number): void => {
    if (++values > MAX_TOKENS || depth > MAX_DEPTH) throw new Error('Its aliases repeat too much')
    if (typeof value === 'string') values += value.length / 64
    if (typeof value === 'object' && value)
      for (const item of Object.values(value)) count(item, depth + 1)
  }
  try {
    const value: unknown = document.toJS({ maxAliasCount: 10_000 })
    count(value, 0)
    return value
  } catch (error) {
    throw new InputError(`${fileName}: Not valid YAML: ${errorMessage(error).split('\n')[0]}.`)
  }
}

/** Where a misspelt key is. Its value may start on a later line. */
function findKeyOffset(document: Document, { path, problem }: FieldError): number | undefined {
  const parent = document.getIn(path.slice(0, -1), true)
  if (!problem.startsWith('Unknown field.') || !isMap(parent)) return undefined
  const keys = parent.items.map(({ key }) => key).filter(isScalar)
  return keys.find(({ value }) => String(value) === path.at(-1))?.range?.[0]
}

/** Where the field starts or, if it is absent, the nearest one that encloses it. */
function findOffset(document: Document, path: FieldPath): number {
  for (let depth = path.length; depth >= 0; depth--) {
    const node = document.getIn(path.slice(0, depth), true)
    if (isNode(node) && node.range) return node.range[0]
  }
  return 0
}

import { CST, Document, isNode, isPair, isScalar, Lexer, visit } from 'yaml'
import type { Node, YAMLMap, YAMLSeq } from 'yaml'

/** Single edits of YAML text, each of which leaves all other characters, and every comment, in place. */

type Collection = YAMLMap | YAMLSeq
type Span = readonly [from: number, to: number]

const STYLE = { flowCollectionPadding: false, lineWidth: 0, blockQuote: false } as const
const SHORT_ITEM = 30
/** What the lexer yields besides pieces of the text. */
const MARKERS: readonly string[] = [CST.DOCUMENT, CST.FLOW_END, CST.SCALAR]

/** A value on one line, as it may stand inside brackets. */
export function formatInline(value: unknown): string {
  const document = new Document([value], { aliasDuplicateObjects: false })
  visit(document, {
    Scalar(_, node) {
      if (typeof node.value === 'string' && /[\n\r]/.test(node.value)) node.type = 'QUOTE_DOUBLE'
    },
  })
  const list = document.toString({ ...STYLE, collectionStyle: 'flow', doubleQuotedAsJSON: true })
  return list.trim().slice(1, -1).trim()
}

/** A value as people write it: a line for each field, and lists of short items in brackets. */
export function formatBlock(value: unknown): string {
  const document = new Document(value, { aliasDuplicateObjects: false })
  visit(document, {
    Seq(_, list) {
      list.flow = list.items.every(
        (item) => isScalar(item) && String(item.value).length < SHORT_ITEM,
      )
    },
  })
  return document.toString(STYLE).trimEnd()
}

/** The comments that start within a span of the text. */
export function listComments(text: string, [from, to]: Span = [0, text.length]): string[] {
  if (!text.slice(from, to).includes('#')) return []
  const comments: string[] = []
  let offset = 0
  let previous = ''
  for (const lexeme of new Lexer().lex(text)) {
    const isComment = lexeme.startsWith('#') && previous !== CST.SCALAR
    if (isComment && offset >= from && offset < to) comments.push(lexeme)
    if (!MARKERS.includes(lexeme)) offset += lexeme.length
    previous = lexeme
  }
  return comments
}

function findLineStart(text: string, offset: number): number {
  return offset === 0 ? 0 : text.lastIndexOf('\n', offset - 1) + 1
}

function findLineEnd(text: string, offset: number): number {
  const end = text.indexOf('\n', offset)
  return end < 0 ? text.length : end
}

/** Replaces a span. Comments inside it move to lines of their own above it. */
export function replaceSpan(text: string, span: Span, replacement: string): string {
  const [from, to] = span
  const start = findLineStart(text, from)
  const [indent] = /^ */.exec(text.slice(start))!
  const comments = listComments(text, span).map((comment) => `${indent}${comment}\n`)
  return (
    text.slice(0, start) +
    comments.join('') +
    text.slice(start, from) +
    replacement +
    text.slice(to)
  )
}

/** Where a node or a field is written, without the comments and the line break after it. */
export function findSpan(text: string, item: unknown): Span {
  if (isPair(item))
    return [
      findSpan(text, item.key)[0],
      findSpan(text, isNode(item.value) ? item.value : item.key)[1],
    ]
  const { range, flow, items } = item as Node & Partial<Pick<Collection, 'flow' | 'items'>>
  const [from, to] = range!
  if (items && !flow) return [from, findSpan(text, items.at(-1))[1]]
  return [from, from + text.slice(from, to).trimEnd().length]
}

/** Where an item starts, with its dash if it has one. */
function findItemStart(text: string, collection: Collection, index: number): number {
  const token = collection.srcToken
  if (token?.type !== 'block-seq') return findSpan(text, collection.items[index])[0]
  const dashes = token.items.flatMap(({ start }) =>
    start.filter(({ type }) => type === 'seq-item-ind'),
  )
  return dashes[index]!.offset
}

/** Indents all lines but the first to the column of `offset`. */
export function indentTo(text: string, offset: number, lines: string): string {
  return lines.replaceAll('\n', `\n${' '.repeat(offset - findLineStart(text, offset))}`)
}

/** Puts a written item into a collection, before the item with this index or at the end. */
export function insertItem(
  text: string,
  collection: Collection,
  index: number,
  item: string,
): string {
  const insert = (at: number, piece: string): string => text.slice(0, at) + piece + text.slice(at)
  const { items, flow, range } = collection
  if (items.length === 0) return insert(range![0] + 1, item)
  const first = findItemStart(text, collection, 0)
  if (index === 0) return insert(first, flow ? `${item}, ` : indentTo(text, first, `${item}\n`))
  const [, end] = findSpan(text, items[index - 1])
  if (flow) return insert(end, `, ${item}`)
  return insert(findLineEnd(text, end), indentTo(text, first, `\n${item}`))
}

/** Takes an item out of a collection. One without brackets must keep another item. */
export function removeItem(text: string, collection: Collection, index: number): string {
  const { items, flow } = collection
  const from = findItemStart(text, collection, index)
  const [, to] = findSpan(text, items[index])
  const lineStart = findLineStart(text, from)
  const startsLine = text.slice(lineStart, from).trim() === ''
  const isLast = index === items.length - 1
  if (!startsLine && !isLast && !flow)
    return replaceSpan(text, [from, findItemStart(text, collection, index + 1)], '')
  const [comma = ''] = (flow && /^\s*,[ \t]*/.exec(text.slice(to))) || []
  const end = to + comma.length
  const rest = text.slice(end, findLineEnd(text, end))
  if (startsLine && rest.trim() === '')
    return replaceSpan(text, [lineStart, end + rest.length + 1], '')
  if (startsLine) return replaceSpan(text, [from, end + rest.search(/\S/)], '')
  const [commaBefore = ''] = (!comma && /,[ \t]*$/.exec(text.slice(lineStart, from))) || []
  return replaceSpan(text, [from - commaBefore.length, end], '')
}

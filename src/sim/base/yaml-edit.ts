import { isMap, isNode, isScalar, isSeq, parseDocument, visit } from 'yaml'
import type { Alias, Document, Pair, YAMLMap, YAMLSeq } from 'yaml'
import { isSame } from './same'
import { isRecord, readOwn } from './schema'
import {
  findSpan,
  formatBlock,
  formatInline,
  indentTo,
  insertItem,
  listComments,
  removeItem,
  replaceSpan,
} from './yaml-splice'

type Fields = Readonly<Record<string, unknown>>

/** The text is parsed anew for each edit, so a larger change is written out at once. */
const MAX_EDITS = 200
const MAX_EDITS_OF_LONG_TEXT = 10
const LONG_TEXT = 50_000
/** A list in brackets gets a line for each item once it grows longer than this, unless it is a plain one. */
const MAX_INLINE_LENGTH = 90

function listSetKeys(fields: Fields): string[] {
  return Object.keys(fields).filter((key) => fields[key] !== undefined)
}

/**
 * Carries a change over to a value as it was written. `before` is that value with its shorthands
 * and defaults spelt out, and `after` is the changed `before`. What did not change keeps its form.
 */
export function carryChange(written: unknown, before: unknown, after: unknown): unknown {
  if (isSame(before, after)) return written
  if (isRecord(written) && isRecord(before) && isRecord(after)) {
    const keys = new Set([...Object.keys(after), ...Object.keys(written)])
    const carry = (key: string): unknown =>
      carryChange(readOwn(written, key), readOwn(before, key), readOwn(after, key))
    return Object.fromEntries([...keys].map((key) => [key, carry(key)]))
  }
  if (!Array.isArray(written) || !Array.isArray(before) || !Array.isArray(after)) return after
  return after.map((item: unknown, index): unknown => {
    if (before.length === after.length) return carryChange(written[index], before[index], item)
    const former = before.findIndex((each) => isSame(each, item))
    return former < 0 ? item : written[former]
  })
}

function editFields(text: string, map: YAMLMap, now: Fields, wanted: Fields): string {
  const keys = map.items.map(({ key }) => String(isScalar(key) ? key.source : key))
  const wantedKeys = listSetKeys(wanted)
  const added = wantedKeys.find((key) => !Object.hasOwn(now, key))
  const removed = keys.findIndex((key) => key !== '<<' && !wantedKeys.includes(key))
  const isRenamed =
    added !== undefined && removed >= 0 && isSame(now[keys[removed]!], wanted[added])
  if (isRenamed)
    return replaceSpan(text, findSpan(text, map.items[removed]!.key), formatInline(added))
  const key = added ?? wantedKeys.find((each) => !isSame(now[each], wanted[each]))
  if (key === undefined) return removeItem(text, map, removed)
  const pair = map.items[keys.indexOf(key)]
  if (pair) return editField(text, map, pair, key, now[key], wanted[key])
  const field = { [key]: wanted[key] }
  const item = map.flow ? formatInline(field).slice(1, -1) : formatBlock(field)
  return insertItem(text, map, keys.length, item)
}

function editField(
  text: string,
  map: YAMLMap,
  pair: Pair,
  key: string,
  now: unknown,
  wanted: unknown,
): string {
  const { value } = pair
  const inline = formatInline(wanted)
  const isBlock = (isMap(value) || isSeq(value)) && !value.flow
  const isNested = typeof wanted === 'object' && Object.values(wanted ?? {}).some(isRecord)
  const outgrows =
    !map.flow &&
    !isBlock &&
    isNested &&
    inline.length > MAX_INLINE_LENGTH &&
    formatInline(now).length <= MAX_INLINE_LENGTH
  const inPlace = now !== null && (!isBlock || canEditItems(value, wanted))
  if (inPlace && !outgrows) return editNode(text, value, now, wanted)
  const span = findSpan(text, pair)
  const field = map.flow ? `${formatInline(key)}: ${inline}` : formatBlock({ [key]: wanted })
  const gap = text[span[1]] === '#' ? ' ' : ''
  return replaceSpan(text, span, indentTo(text, span[0], field) + gap)
}

function editList(text: string, list: YAMLSeq, now: unknown[], wanted: unknown[]): string {
  let index = 0
  while (index < now.length && isSame(now[index], wanted[index])) index++
  const isKept = wanted.slice(index).some((item) => isSame(item, now[index]))
  if (now.length > wanted.length) return removeItem(text, list, index)
  if (now.length === wanted.length || (index < now.length && !isKept))
    return editNode(text, list.items[index], now[index], wanted[index])
  const item = wanted[index]
  const block = `- ${formatBlock(item).replaceAll('\n', '\n  ')}`
  return insertItem(text, list, index, list.flow ? formatInline(item) : block)
}

/** Whether a collection can become `wanted` item by item. Only brackets can be empty. */
function canEditItems(node: unknown, wanted: unknown): boolean {
  if (isMap(node)) return isRecord(wanted) && (node.flow === true || listSetKeys(wanted).length > 0)
  return isSeq(node) && Array.isArray(wanted) && (node.flow === true || wanted.length > 0)
}

/** The text after one edit that brings a node closer to `wanted`. */
function editNode(text: string, node: unknown, now: unknown, wanted: unknown): string {
  if (!canEditItems(node, wanted))
    return replaceSpan(text, findSpan(text, node), formatInline(wanted))
  return isMap(node)
    ? editFields(text, node, now as Fields, wanted as Fields)
    : editList(text, node as YAMLSeq, now as unknown[], wanted as unknown[])
}

function parse(text: string): Document {
  const document = parseDocument(text, {
    merge: true,
    uniqueKeys: false,
    keepSourceTokens: true,
    logLevel: 'error',
  })
  if (document.errors[0]) throw document.errors[0]
  return document
}

/** The text with each alias replaced by its value. */
function expandAliases(text: string): string {
  const document = parse(text)
  const aliases: Alias[] = []
  visit(document, { Alias: (_, alias) => void aliases.push(alias) })
  return aliases.reduceRight(
    (edited, alias) =>
      replaceSpan(edited, findSpan(text, alias), formatInline(alias.toJS(document))),
    text,
  )
}

/** `undefined` if single edits do not get there, as when a field comes from a merge key. */
function editUntilSame(prepare: () => string, wanted: Fields): string | undefined {
  try {
    let text = prepare()
    const most = text.length > LONG_TEXT ? MAX_EDITS_OF_LONG_TEXT : MAX_EDITS
    for (let edits = 0; edits < most; edits++) {
      const document = parse(text)
      const now: unknown = document.toJS({ maxAliasCount: 10_000 })
      if (isSame(now, wanted)) return text
      if (!isNode(document.contents) || !isRecord(now)) return undefined
      text = editNode(text, document.contents, now, wanted)
    }
  } catch {
    // The caller has a coarser way.
  }
  return undefined
}

/**
 * Edits a document that `parseYaml` accepts so that it holds `wanted`. Only the values that differ
 * are rewritten, and every comment stays, even that of a value which goes. An alias of a
 * changed value is written out, so that it keeps the old one.
 */
export function rewriteYaml(text: string, wanted: Fields): string {
  const unix = text.replaceAll('\r\n', '\n')
  const edited =
    editUntilSame(() => unix, wanted) ?? editUntilSame(() => expandAliases(unix), wanted)
  if (edited === unix) return text
  return edited ?? [...listComments(unix), formatBlock(wanted), ''].join('\n')
}

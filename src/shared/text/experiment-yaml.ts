import { Document, isCollection, isMap, isNode, isScalar, isSeq, parseDocument, visit } from 'yaml'
import { InputError } from '../../sim/base/errors'
import { isSame, listKeys } from '../../sim/base/same'
import { isRecord } from '../../sim/base/schema'
import { parseYaml } from '../../sim/base/yaml'
import { type ExperimentSpec, parseSpec } from '../../sim/experiment/spec'

const LAYOUT = { flowCollectionPadding: false, lineWidth: 0 } as const
/** A list of values that are shorter than this goes on one line. */
const SHORT_VALUE = 30
/** The field for which a bare name stands, as in `accelerator: Mine`. */
const NAMING_KEYS = ['preset', 'device', 'name']

/** What a text says, or nothing if it is no experiment. */
function readSpec(text: string): ExperimentSpec | undefined {
  try {
    return parseSpec(parseYaml(text, 'experiment').value)
  } catch (error) {
    if (error instanceof InputError) return undefined
    throw error
  }
}

/** The comments on and in a node, from the top. */
function listComments(root: unknown): string[] {
  const comments: (string | null | undefined)[] = []
  if (isNode(root))
    visit(root, { Node: (_, node) => void comments.push(node.commentBefore, node.comment) })
  return comments.filter((comment) => typeof comment === 'string')
}

function joinComments(comments: readonly (string | null | undefined)[]): string | null {
  return comments.filter(Boolean).join('\n') || null
}

/** A node for a value, with the comments of the node that it replaces. */
function createNode(document: Document, value: unknown, former?: unknown): unknown {
  const node = document.createNode(value, { aliasDuplicateObjects: false })
  visit(node, {
    Seq(_, list) {
      list.flow = list.items.every(
        (item) => isScalar(item) && String(item.value).length < SHORT_VALUE,
      )
    },
  })
  const comments = joinComments(listComments(former))
  if (isCollection(node)) node.commentBefore = comments
  else node.comment = comments
  return node
}

/** Changes a node that reads as `from` so that it reads as `to`, and leaves all of it that it can. */
function patch(document: Document, node: unknown, from: unknown, to: unknown): unknown {
  if (isSame(from, to)) return node
  if (isMap(node) && isRecord(from) && isRecord(to)) {
    for (const key of listKeys(from, to)) {
      if (isSame(from[key], to[key])) continue
      if (to[key] === undefined) node.delete(key)
      else node.set(key, patch(document, node.get(key, true), from[key], to[key]))
    }
    return node
  }
  if (isSeq(node) && Array.isArray(from) && Array.isArray(to)) {
    if (node.items.length === from.length && from.length === to.length) {
      node.items = node.items.map((item, index) => patch(document, item, from[index], to[index]))
      return node
    }
  }
  const [only, ...others] = isRecord(to) ? Object.keys(to) : []
  const isBareName = isScalar(node) && others.length === 0 && NAMING_KEYS.includes(only ?? '')
  const name = isBareName && isRecord(to) ? to[only!] : undefined
  return createNode(document, typeof name === 'string' ? name : to, node)
}

/** An experiment as people write it: without empty sections, and with a scheme that is only a name as that name. */
function shorten(spec: ExperimentSpec): Record<string, unknown> {
  const schemes = spec.schemes.map((scheme) =>
    Object.keys(scheme).length === 1 ? scheme.name : scheme,
  )
  const isEmptySection = ([key, value]: [string, unknown]): boolean =>
    ['accelerator', 'dram', 'sweep'].includes(key) && isSame(value, {})
  return Object.fromEntries(
    Object.entries({ ...spec, schemes }).filter((entry) => !isEmptySection(entry)),
  )
}

/** The text with its differing fields replaced, or nothing if that would leave an alias without its anchor. */
function patchText(text: string, from: ExperimentSpec, to: ExperimentSpec): string | undefined {
  const document = parseDocument(text, { merge: true })
  patch(document, document.contents, from, to)
  try {
    return document.toString(LAYOUT)
  } catch {
    return undefined
  }
}

/**
 * YAML that says exactly this experiment. It keeps as much of the text `former` as it can, and all its
 * comments. Those that lose their place, as where aliases tie fields together, go to the top.
 */
export function writeExperimentYaml(spec: ExperimentSpec, former = ''): string {
  const said = readSpec(former)
  if (isSame(said, spec)) return former
  const patched = said && patchText(former, said, spec)
  const isExact = patched !== undefined && isSame(readSpec(patched), spec)
  const fresh = new Document()
  const text = isExact ? patched : new Document(createNode(fresh, shorten(spec))).toString(LAYOUT)
  const { commentBefore, contents, comment } = parseDocument(former)
  const lost = (joinComments([commentBefore, ...listComments(contents), comment]) ?? '')
    .split('\n')
    .filter((line) => line.trim() && !text.includes(`#${line}`))
  return lost.map((line) => `#${line}\n`).join('') + text
}

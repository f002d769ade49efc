import { parseYaml } from '../../sim/base/yaml'
import { formatInline } from '../../sim/base/yaml-splice'
import { parseNumber, parseNumberList } from './numbers'

/**
 * What the fields of the form show for a value, and what they make of typed text. Text that
 * cannot be read goes into the document as it is, so the experiment is refused until it is put right.
 */

export function formatValue(value: unknown): string {
  if (value === undefined || value === null) return ''
  return typeof value === 'string' ? value : formatInline(value)
}

/** A number if the text is one. */
export function parseScalar(text: string): unknown {
  return text.trim() ? (parseNumber(text) ?? text.trim()) : undefined
}

/** Any value in YAML. */
export function parseValue(text: string): unknown {
  if (!text.trim()) return undefined
  try {
    return parseNumber(text) ?? parseYaml(text, 'field').value ?? text
  } catch {
    return text
  }
}

/** A list without its brackets, unless its first item has some. */
export function formatList(values: unknown): string {
  const text = formatValue(values)
  return Array.isArray(values) && !/^\[[[{]/.test(text) ? text.slice(1, -1) : text
}

/** The values of a sweep: a list, whose brackets may be left out, or a range. */
export function parseList(text: string): unknown {
  const numbers = parseNumberList(text)
  if (numbers) return numbers === 'ambiguous' ? text : numbers
  if (/\d,0\d\d/.test(text)) return text
  const hasBrackets = /^\s*[[{]/.test(text)
  const values = parseValue(hasBrackets ? text : `[${text}]`)
  return typeof values === 'string' ? text : values
}

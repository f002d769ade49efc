// ECharts and zrender keep plain objects whose keys are a chart's texts: the widths of lines, the
// legend's entries, and more. A text such as `__proto__` or `constructor` finds an inherited member
// there, and zrender then writes to it, which damages every object of the process. So ECharts is
// never given such a line: it gets a space of no width after it.

import { isRecord } from '../../sim/base/schema'

const MARK = '\u200b'
const WORDS = Object.getOwnPropertyNames(Object.prototype).join('|')
const RESERVED_LINE = new RegExp(`^(?:${WORDS})$`, 'gm')
const MARKED_WORD = new RegExp(`(${WORDS})${MARK}`, 'g')

export function markReserved(text: string): string {
  return text.replace(RESERVED_LINE, `$&${MARK}`)
}

/** Takes the marks out of a text, or of a whole SVG. */
export function unmarkReserved(text: string): string {
  return text.replace(MARKED_WORD, '$1')
}

type Callback = (...given: unknown[]) => unknown

function markValue(value: unknown, key?: string): unknown {
  if (typeof value === 'string') return markReserved(value)
  if (Array.isArray(value)) return value.map((item) => markValue(item))
  if (typeof value === 'function' && key === 'formatter')
    return (...given: unknown[]) => markValue((value as Callback)(...given))
  if (!isRecord(value)) return value
  return Object.fromEntries(Object.entries(value).map(([at, inner]) => [at, markValue(inner, at)]))
}

/** An ECharts option with all its texts marked, and all that its formatters give. */
export function markOption<Option extends object>(option: Option): Option {
  return markValue(option) as Option
}

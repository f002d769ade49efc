import { InputError } from '../../base/errors'
import type { Section } from '../../base/ini'
import { quoted } from '../../base/lines'
import { MAX_VIEW_STEPS } from '../limits'
import type { Operand } from '../operand'

/** One section of a Darknet file, which can refer to the outputs of those before it. */
export class DarknetSection {
  /** The line that a fault is reported at: the key's while one is read, and else the heading's. */
  private line: number

  constructor(
    private readonly section: Section,
    private readonly fileName: string,
    readonly name: string,
    private readonly outputs: readonly Operand[],
  ) {
    this.line = section.line
  }

  /** Runs `read`, and adds the file and line to any input error that it raises. */
  within<T>(read: (section: DarknetSection) => T): T {
    try {
      return read(this)
    } catch (error) {
      if (!(error instanceof InputError)) throw error
      const heading = quoted(`[${this.section.name}]`).slice(1, -1)
      throw new InputError(`${this.fileName}:${this.line}: ${heading}: ${error.message}`)
    }
  }

  int(key: string, fallback?: number): number {
    const value = this.parsed(key, (text) => whole(key, text)) ?? fallback
    if (value === undefined) throw new InputError(`"${key}" is missing.`)
    return value
  }

  /** A negative index counts back from this layer, and another from 0 after [net]. */
  layers(key: string): Operand[] {
    const layers = this.parsed(key, (text) =>
      splitList(text).map((item) => {
        const output = this.outputs.at(whole(key, item))
        if (!output) throw new InputError(`${key} names ${item.trim()}, which is no earlier layer.`)
        return output
      }),
    )
    if (!layers) throw new InputError(`"${key}" is missing.`)
    return layers
  }

  /** Of a repeated key, Darknet takes the first. */
  private parsed<T>(key: string, parse: (text: string) => T): T | undefined {
    const entry = this.section.entries.find((given) => given.key.toLowerCase() === key)
    if (!entry) return undefined
    this.line = entry.line
    const value = parse(entry.value)
    this.line = this.section.line
    return value
  }
}

function splitList(list: string): string[] {
  const items = list.replace(/,$/, '').split(',', MAX_VIEW_STEPS + 1)
  if (items.length > MAX_VIEW_STEPS)
    throw new InputError(`It may name ${MAX_VIEW_STEPS} layers at most.`)
  return items
}

function whole(key: string, text: string): number {
  if (/^[+-]?\d{1,9}(\.0*)?$/.test(text.trim())) return Number(text)
  throw new InputError(`Expected a whole number for ${key}, but found ${quoted(text)}.`)
}

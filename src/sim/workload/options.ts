import { inContext } from '../base/errors'
import { recordOf, validate, wholeNumber } from '../base/schema'
import { MAX_DIMENSION } from './limits'
import type { Dimensions } from './network'

/** Reads `a=1,b=2`, which follows the colon in the name of a workload. */
export function optionsIn(text: string): Record<string, unknown> {
  const given = text
    .split(',')
    .filter((option) => option.trim())
    .map((option): [string, unknown] => {
      const [key = '', value = ''] = option.split('=').map((part) => part.trim())
      return [key, value && Number.isFinite(Number(value)) ? Number(value) : value]
    })
  return Object.fromEntries(given)
}

export const DIMENSIONS = recordOf(wholeNumber(0, MAX_DIMENSION))

/** Takes `llama:prefill=512` or `model.onnx:tokens=128` apart. A path may hold colons of its own. */
export function splitDimensions(workload: string): { name: string; dimensions: Dimensions } {
  const [, name, tail] = /^(.+?):([^=\\/]+=[^\\/]*)$/s.exec(workload) ?? []
  if (!name || !tail) return { name: workload, dimensions: {} }
  return { name, dimensions: inContext(workload, () => validate(DIMENSIONS, optionsIn(tail))) }
}

export function withDimensions(name: string, dimensions: Dimensions): string {
  const given = Object.entries(dimensions).map(([key, size]) => `${key}=${size}`)
  return given.length > 0 ? `${name}:${given.join(',')}` : name
}

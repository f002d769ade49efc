import { type Layer, listViews } from './network'
import { below, rebuilt, type View } from './view'

/**
 * Layers in one form, whichever file they came from. Feature maps are numbered in order of first
 * use, and a network input that all its readers transpose alike is stored so transposed.
 */
export function numbered(layers: readonly Layer[]): Layer[] {
  const readings = inputReadings(layers)
  const numbers = new Map<number, number>()
  const numberOf = (map: number): number => {
    if (!numbers.has(map)) numbers.set(map, numbers.size)
    return numbers.get(map)!
  }
  const renamed = (view: View): View => {
    if (typeof view === 'number') return numberOf(view)
    const input = transposedMap(view)
    return input !== undefined && readings.get(input)?.size === 1
      ? numberOf(input)
      : rebuilt(view, renamed)
  }
  return layers.map((layer) => ({
    ...layer,
    sources: layer.sources.map(renamed),
    ...(layer.multiplier !== undefined && { multiplier: renamed(layer.multiplier) }),
    target: numberOf(layer.target),
  }))
}

/** The feature map of a view that only transposes one, once or more. */
function transposedMap(view: View): number | undefined {
  if (typeof view === 'number') return view
  return view.kind === 'transpose' ? transposedMap(view.of) : undefined
}

/** For each network input, the different orders in which it is read. */
function inputReadings(layers: readonly Layer[]): Map<number, Set<string>> {
  const written = new Set(layers.map(({ target }) => target))
  const readings = new Map<number, Set<string>>()
  const visit = (view: View): void => {
    const map = transposedMap(view)
    if (map === undefined) {
      if (typeof view !== 'number') for (const { of } of below(view)) visit(of)
    } else if (!written.has(map)) {
      readings.set(map, (readings.get(map) ?? new Set<string>()).add(JSON.stringify(view)))
    }
  }
  for (const layer of layers) listViews(layer).forEach(visit)
  return readings
}

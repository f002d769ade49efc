import type { MapFlow } from './map-flow'
import type { Nest } from './nest'

/** A feature map on chip. */
export interface Holding {
  readonly map: number
  /** The last operation during which it is. */
  readonly until: number
  /** Whether the DRAM has it too. */
  readonly stored: boolean
  /** What its writer's option said of how it lies. */
  readonly tag: number
}

/** One operation, with what is on chip when it starts and what is to become of its output. */
export interface Situation {
  readonly index: number
  readonly nest: Nest
  readonly holdings: readonly Holding[]
  /** Absent if its output does not stay. */
  readonly until: number | undefined
}

/** One way to run an operation in a situation. */
export interface Option<T> {
  readonly cost: number
  readonly value: T
  readonly tag?: number
}

export interface Chosen<T> {
  readonly situation: Situation
  readonly option: Option<T>
}

interface State<T> {
  readonly holdings: readonly Holding[]
  readonly cost: number
  readonly chosen?: Chosen<T>
  readonly before?: State<T>
}

/** The sets of maps on chip that are followed at once. */
const MOST_STATES = 48
/** A map may stay until one of its first few readers, or its last. */
const EARLY_READERS = 3

/** The operations until which an output of at most `mostBytes` may stay. */
function listLifetimes(flow: MapFlow, index: number, mostBytes: number): number[] {
  const map = flow.targetAt(index)
  if (flow.countMapBytes(map) > mostBytes) return []
  const readers = [...new Set(flow.listReaders(map).map((read) => read.index))]
  return readers.filter((_, at) => at < EARLY_READERS || at === readers.length - 1)
}

/** Whether an operation would look in the DRAM for a map that is only on chip. */
function strands(flow: MapFlow, index: number, holdings: readonly Holding[]): boolean {
  return flow.readsBy(index).some(({ maps }) => {
    const held = holdings.filter(({ map }) => maps.includes(map))
    return held.length < maps.length && held.some(({ stored }) => !stored)
  })
}

/**
 * The cheapest choice of which maps stay on chip, and of an option for each operation, by dynamic
 * programming over what is on chip. Absorbed operations get none. It is `null` if there is no way through.
 */
export function cheapestResidency<T>(
  flow: MapFlow,
  mostBytes: number,
  optionsIn: (situation: Situation) => readonly Option<T>[],
): Chosen<T>[] | null {
  let states: State<T>[] = [{ holdings: [], cost: 0 }]
  for (const [index, { absorbed }] of flow.operations.entries()) {
    if (absorbed) continue
    const map = flow.targetAt(index)
    const lifetimes = listLifetimes(flow, index, mostBytes)
    const next = new Map<string, State<T>>()
    for (const before of states) {
      const { holdings } = before
      if (strands(flow, index, holdings)) continue
      const held = holdings.map((holding) => holding.map)
      const staying = holdings.filter(({ until }) => until > index)
      const key = staying.map(({ map, until, tag }) => `${map} ${until} ${tag}`).join()
      for (const until of [undefined, ...lifetimes]) {
        const stored = until !== lifetimes.at(-1)
        const fate = until === undefined ? 'stored' : stored ? 'copied' : 'kept'
        const situation = { index, nest: flow.nestAt(index, held, fate), holdings, until }
        for (const option of optionsIn(situation)) {
          const { tag = 0 } = option
          const cost = before.cost + option.cost
          const after = until === undefined ? key : `${key};${until} ${tag}`
          if (cost >= (next.get(after)?.cost ?? Infinity)) continue
          const left = until === undefined ? staying : [...staying, { map, until, stored, tag }]
          next.set(after, { holdings: left, cost, chosen: { situation, option }, before })
        }
      }
    }
    // With nothing on chip the way on is always open, so that state stays whatever it costs.
    states = [...next.values()]
      .sort((a, b) => a.cost - b.cost)
      .filter(({ holdings }, rank) => rank < MOST_STATES || holdings.length === 0)
  }
  const chain: Chosen<T>[] = []
  for (let state = states[0]; state?.chosen; state = state.before) chain.push(state.chosen)
  return states.length > 0 ? chain.reverse() : null
}

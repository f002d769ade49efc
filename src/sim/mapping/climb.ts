import { words } from '../workload/trace/random'
import { countAddressBits, type BitMatrix, type Field, FIELDS, perField } from './matrix'

/** One bit of one field. */
interface Output {
  readonly field: Field
  readonly bit: number
}

/** A longer XOR would cost hardware for little. */
const MOST_SOURCES = 6
/** A smaller gain is taken for noise of the sample. */
const LEAST_GAIN = 2e-4

const picksBank = ({ field }: Output): boolean => field !== 'row' && field !== 'column'

function listOutputs(matrix: BitMatrix): Output[] {
  return FIELDS.flatMap((field) => matrix[field].map((_, bit) => ({ field, bit })))
}

function listSources(matrix: BitMatrix, { field, bit }: Output): readonly number[] {
  return matrix[field][bit]!
}

function withSources(matrix: BitMatrix, output: Output, sources: readonly number[]): BitMatrix {
  return perField((field) =>
    field === output.field ? matrix[field].with(output.bit, sources) : matrix[field],
  )
}

/** Like `added`, it keeps a matrix invertible. */
function swapped(matrix: BitMatrix, a: Output, b: Output): BitMatrix {
  return withSources(withSources(matrix, a, listSources(matrix, b)), b, listSources(matrix, a))
}

function added(matrix: BitMatrix, to: Output, from: Output): BitMatrix {
  const a = listSources(matrix, to)
  const b = listSources(matrix, from)
  return withSources(
    matrix,
    to,
    [...a, ...b].filter((bit) => !(a.includes(bit) && b.includes(bit))).sort((x, y) => x - y),
  )
}

/** The matrix with the lowest row bits XORed onto those that pick a bank within its rank. */
export function withRowsOnBanks(matrix: BitMatrix): BitMatrix {
  return listOutputs(matrix)
    .filter(({ field }) => field === 'bank' || field === 'bankgroup')
    .slice(0, matrix.row.length)
    .reduce((current, output, bit) => added(current, output, { field: 'row', bit }), matrix)
}

/** The matrix in which the top address bit picks the bank, and not the row. */
export function withTopBitOnBank(matrix: BitMatrix): BitMatrix {
  const bit = matrix.row.findIndex((sources) => sources.includes(countAddressBits(matrix) - 1))
  if (bit < 0 || matrix.bank.length === 0) return matrix
  return swapped(matrix, { field: 'row', bit }, { field: 'bank', bit: matrix.bank.length - 1 })
}

export interface Climb {
  readonly costOf: (matrix: BitMatrix) => number
  /** Whether an address bit ever changes. */
  readonly isLive: (bit: number) => boolean
  /** The matrices that may be tried, besides the starts. */
  readonly trials: number
}

/**
 * From the cheapest start, tries in a seeded order each exchange of two bits between fields and each
 * XOR of a bit onto one that picks the bank, and keeps what helps, until nothing does.
 */
export function climb(starts: readonly BitMatrix[], { costOf, isLive, trials }: Climb): BitMatrix {
  const distinct = [...new Map(starts.map((matrix) => [JSON.stringify(matrix), matrix])).values()]
  let { matrix, cost } = distinct
    .map((start) => ({ matrix: start, cost: costOf(start) }))
    .reduce((a, b) => (b.cost < a.cost ? b : a))
  const outputs = listOutputs(matrix)
  const next = words(1)
  const moves = outputs
    .flatMap((a, index) =>
      outputs.flatMap((b, other) => {
        if (a.field === b.field) return []
        return [
          ...(index < other ? [{ change: swapped, a, b }] : []),
          ...(picksBank(a) ? [{ change: added, a, b }] : []),
        ]
      }),
    )
    .map((move) => ({ ...move, rank: next() }))
    .sort((x, y) => x.rank - y.rank)
  let left = trials
  let unhelpful = 0
  for (let at = 0; left > 0 && unhelpful < moves.length; at++, unhelpful++) {
    const { change, a, b } = moves[at % moves.length]!
    if (
      !listSources(matrix, b).some(isLive) &&
      (change === added || !listSources(matrix, a).some(isLive))
    )
      continue
    const tried = change(matrix, a, b)
    if (listSources(tried, a).length > MOST_SOURCES) continue
    const price = costOf(tried)
    left--
    if (price < cost * (1 - LEAST_GAIN)) [matrix, cost, unhelpful] = [tried, price, 0]
  }
  return matrix
}

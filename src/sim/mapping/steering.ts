import type { BitMatrix, FieldWidths } from './matrix'

/** Two row slots whose contents must change places. */
export type Exchange = readonly [number, number]

export interface Geometry {
  readonly widths: FieldWidths
  /** One chip's part of a row. */
  readonly chipRowBits: number
}

export interface OnlineWindow {
  /** At its end. */
  readonly requests: number
  /** Of the mapping in use, or else of the best candidate. */
  readonly gain: number
  /** The rows that are in their slot under the adopted mapping. */
  readonly rowsAway: number
  readonly event?: 'adopt' | 'rollback'
}

export interface OnlineReport {
  readonly window: number
  readonly threshold: number
  readonly consistency: number
  readonly adoptions: number
  readonly rollbacks: number
  /** Exchanges towards an adopted mapping, and back from one. */
  readonly migrations: number
  readonly returns: number
  /** Rows that stayed, as their move lay within a bank. */
  readonly skips: number
  readonly windows: readonly OnlineWindow[]
}

/** What a mapping did besides its matrix. */
export interface MappingReport {
  /** The matrix for addresses whose top bit is set. */
  readonly upper?: BitMatrix | undefined
  /** The last matrix that was adopted at run time. */
  readonly adopted?: BitMatrix | undefined
  readonly online?: OnlineReport
}

/**
 * The part of a mapping that is no matrix. It sends each request to the same column of some row,
 * ahead of the matrix. The results stay in fields, so that a request costs no object.
 */
export interface Steering {
  /** Takes one or more of the `limit` consecutive requests from `burst` on. */
  steer(burst: number, limit: number): void
  /** How many it took. */
  readonly count: number
  /** Where the first is served. The others follow it. */
  readonly target: number
  /** The rows that change places once they are served, and the cycles that this takes. */
  readonly exchanges: readonly Exchange[]
  readonly stallCycles: number
  report(): MappingReport
}

import type { Figure } from '../figure/figure'
import type { Reading } from './reading'

/** Why a run is not drawn. */
export interface Absence {
  readonly reason: string
  /** Whether that is what the user asked for, or loses nothing. */
  readonly chosen: boolean
}

/** A figure, with what it takes to say what the figure does not show. */
export interface Drawing<Drawn extends Figure = Figure> {
  readonly figure: Drawn
  /** The one that it was drawn from. */
  readonly reading: Reading
  /** The paths of the facets that its axes, its legend or its labels name. */
  readonly shown: readonly string[]
  /** Those over which each mark is a mean. */
  readonly averaged?: readonly string[]
  /** Why a run that has a value is not drawn all the same. */
  readonly explainAbsence?: (series: string) => Absence
  readonly warnings?: readonly string[]
}

import type { Figure } from '../../figure/figure'
import type { MetricTable } from '../metric-table'
import type { Plot } from '../plot'
import type { Row } from '../row'

/** Why a row is not drawn. */
export interface Absence {
  /** In the plural, to follow "3 runs are left out, as". */
  readonly reason: string
  /** Whether that is what the user asked for, or loses nothing. */
  readonly chosen: boolean
}

/** A figure, with the facts from which `findCaveats` works out what it does not show. */
export interface Drawing<Drawn extends Figure = Figure> {
  readonly figure: Drawn
  /** The table that it was drawn from. */
  readonly table: MetricTable
  /** The paths of the facets that its axes, its legend or its labels name. */
  readonly shown: readonly string[]
  /** The paths of the facets over which each mark is a mean. */
  readonly averaged?: readonly string[]
  /** Why a row that has a value is not drawn all the same. */
  readonly explainAbsence?: (row: Row) => Absence
  readonly warnings?: readonly string[]
}

/** A kind of chart. `kinds.ts` lists them. */
export interface Chart<Drawn extends Figure = Figure> {
  /** The metric to tabulate, if it is not the plot's own. */
  readonly chooseMetric?: (plot: Plot) => string
  readonly listRowsNeedingLayers?: (table: MetricTable, plot: Plot) => readonly Row[]
  /** Throws an `InputError` if the chart could be drawn, but would be empty or too crowded to read. */
  readonly check?: (table: MetricTable, plot: Plot) => void
  readonly draw: (table: MetricTable, plot: Plot) => Drawing<Drawn>
}

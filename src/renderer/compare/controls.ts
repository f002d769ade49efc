import { type Facet, nameFacetValue } from '../../shared/compare/facets'
import type { Plot } from '../../shared/compare/plot'

/** What each group of a plot's controls gets. */
export interface ControlProps {
  readonly plot: Plot
  readonly width: string | number
  /** Gets the fields that change. */
  readonly onChange: (change: Partial<Plot>) => void
}

interface Option {
  readonly value: string
  readonly label: string
}

export function listFacetOptions(facets: readonly Pick<Facet, 'path' | 'label'>[]): Option[] {
  return facets.map(({ path, label }) => ({ value: path, label }))
}

export function listValueOptions(facet: Facet): Option[] {
  return facet.values.map((value) => ({ value, label: nameFacetValue(facet, value) }))
}

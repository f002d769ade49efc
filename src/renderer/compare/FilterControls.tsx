import { type ReactNode, useState } from 'react'
import { createFacet, type Facet } from '../../shared/compare/facets'
import type { Row } from '../../shared/compare/row'
import { Choose } from '../components/Choose'
import { type ControlProps, listFacetOptions, listValueOptions } from './controls'

interface Props extends ControlProps {
  readonly rows: readonly Row[]
  /** Those that can be filtered by. */
  readonly facets: readonly Facet[]
}

/** A choice of value for each facet that the plot filters by, and one to add a facet. */
export function FilterControls({ rows, facets, plot, width, onChange }: Props): ReactNode {
  const [adding, setAdding] = useState<string>()
  const { where } = plot
  const filtered = [...new Set([...Object.keys(where), ...(adding ? [adding] : [])])]
  const filter = (path: string, value: string | undefined): void => {
    const { [path]: before, ...others } = where
    setAdding(undefined)
    onChange({ where: value === undefined ? others : { ...where, [path]: value } })
  }
  return (
    <>
      {filtered.map((path) => {
        const facet = createFacet(rows, path)
        return (
          <Choose
            key={path}
            label={`Only ${facet.label}`}
            w={width}
            placeholder="Choose a value"
            clearable
            options={listValueOptions(facet)}
            value={where[path]}
            onChange={(value) => filter(path, value)}
          />
        )
      })}
      <Choose
        key={filtered.join()}
        label="Filter"
        w={width}
        placeholder="Add one"
        options={listFacetOptions(facets.filter(({ path }) => !filtered.includes(path)))}
        value={undefined}
        onChange={setAdding}
      />
    </>
  )
}

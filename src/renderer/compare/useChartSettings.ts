import { useEffect, useEffectEvent, useMemo } from 'react'
import { type Conflict, mergeEdits, type Side } from '../../shared/api/merge'
import type { Plot } from '../../shared/compare/plot'
import { isSame } from '../../sim/base/same'
import { findChangedField, nameField } from '../editing/field-names'
import { type Edit, reverseEdit } from '../editing/write-change'
import { findScreen, forgetChanges, recordChange, type UndoableChange } from '../undo'
import { useKept } from '../useKept'

/** What the history knows of a comparison's chart. It outlives the screen, which Back may show again. */
interface Chart {
  readonly changes: UndoableChange[]
  /** The settings that were chosen when the screen was last shown. */
  chosen?: Plot | undefined
  /** Present while the screen is shown. */
  replay?: ((edit: Edit<Plot>) => void) | undefined
  keep?: ((plot: Plot, stored: Plot) => void) | undefined
}

const charts = new Map<string, Chart>()

function getChart(screen: string): Chart {
  if (!charts.has(screen)) charts.set(screen, { changes: [] })
  return charts.get(screen)!
}

function updateChart(screen: string, fields: Partial<Chart>): void {
  Object.assign(getChart(screen), fields)
}

/** Notes the chart's settings. The function that it returns shows them again, unsaved, over those that are then stored. */
export function holdSettings(screen: string): (stored: Plot) => void {
  const chart = getChart(screen)
  const { chosen } = chart
  return (stored) => chosen && chart.keep?.(chosen, stored)
}

function recordEdit(screen: string, what: string, edit: Edit<Plot>): void {
  const chart = getChart(screen)
  const replay = (step: Edit<Plot>): void => {
    if (!chart.replay) throw new Error('Go back to the comparison first.')
    chart.replay(step)
  }
  const change = { what, undo: () => replay(reverseEdit(edit)), redo: () => replay(edit), screen }
  chart.changes.push(change)
  recordChange(change)
}

export interface ChartSettings {
  readonly plot: Plot
  /** The settings that were chosen here, and also changed in the saved view. */
  readonly conflicts: readonly Conflict[]
  readonly change: (plot: Plot) => void
  /** Ends a conflict, and returns the settings that then hold. */
  readonly resolve: (side: Side) => Plot
}

/**
 * The settings of a comparison's chart, with undo. `usual` holds until any are chosen. If they are a saved view's,
 * later changes to it are merged with those chosen here.
 */
export function useChartSettings(screen: string, usual: Plot, isSaved: boolean): ChartSettings {
  const [chosen, setChosen] = useKept<Plot>('plot')
  const [base, setBase] = useKept<Plot>('saved plot')
  const { value: plot, conflicts } = useMemo(() => {
    if (!chosen || !isSaved) return { value: chosen ?? usual, conflicts: [] }
    return mergeEdits({ base: base ?? usual, mine: chosen, theirs: usual })
  }, [base, chosen, usual, isSaved])
  const keep = (mine: Plot, stored: Plot | undefined): void => {
    setChosen(mine)
    setBase(stored)
  }
  // A conflict lasts until the user ends it.
  const show = (mine: Plot): void => keep(mine, conflicts.length > 0 ? base : usual)

  const replay = useEffectEvent(({ before, after }: Edit<Plot>) =>
    show(mergeEdits({ base: before, mine: after, theirs: plot }).value),
  )
  const keepLatest = useEffectEvent(keep)
  const connect = useEffectEvent(() => {
    // Opened by a link, and not by Back, the chart starts afresh, and its old changes are of no use.
    const chart = getChart(screen)
    if (!isSame(chart.chosen, chosen)) forgetChanges(chart.changes.splice(0))
  })
  useEffect(() => {
    connect()
    updateChart(screen, {
      replay: (edit) => replay(edit),
      keep: (...plots) => keepLatest(...plots),
    })
    return () => updateChart(screen, { replay: undefined, keep: undefined })
  }, [screen])
  useEffect(() => {
    // On the way out by Back or Forward, `chosen` is for a moment that of the next screen.
    if (findScreen() === screen) updateChart(screen, { chosen })
  }, [screen, chosen])
  // Once a change to the saved view is merged in, later ones are measured from it.
  const rebase = useEffectEvent(() => {
    if (isSaved && chosen && conflicts.length === 0) keep(plot, usual)
  })
  useEffect(() => rebase(), [usual])

  return {
    plot,
    conflicts,
    change(after) {
      if (isSame(plot, after)) return
      show(after)
      recordEdit(screen, `changed ${nameField(findChangedField(plot, after))}`, {
        before: plot,
        after,
      })
    },
    resolve(side) {
      const after = mergeEdits({ base: base ?? usual, mine: plot, theirs: usual }, side).value
      keep(after, usual)
      if (side === 'theirs') recordEdit(screen, 'took the other version', { before: plot, after })
      return after
    },
  }
}

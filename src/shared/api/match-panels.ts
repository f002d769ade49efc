import { isSame } from '../../sim/base/same'
import type { Sheet } from './saved'

type Panel = Sheet['panels'][number]

const showsSame = ({ source: a }: Panel, { source: b }: Panel): boolean =>
  'runs' in a && 'runs' in b ? isSame(a.runs, b.runs) : isSame(a, b)

/** The ways in which a panel may be like an earlier one, the closest first. */
const LIKENESSES: readonly ((a: Panel, b: Panel) => boolean)[] = [
  isSame,
  (a, b) => showsSame(a, b) && Boolean(a.edits.caption) && a.edits.caption === b.edits.caption,
  (a, b) => isSame(a.source, b.source),
  showsSame,
]

/**
 * For each panel of `before`, its index in `after`, or undefined if it was removed. Panels have no ids, so
 * each is paired with the one most like it and, among equals, with the one in its own place.
 */
export function matchPanels(
  before: readonly Panel[],
  after: readonly Panel[],
): (number | undefined)[] {
  const places = before.map((): number | undefined => undefined)
  for (const isLike of LIKENESSES)
    for (const mayMove of [false, true])
      before.forEach((panel, from) => {
        if (places[from] !== undefined) return
        const to = after.findIndex(
          (other, at) => (mayMove || at === from) && !places.includes(at) && isLike(panel, other),
        )
        if (to >= 0) places[from] = to
      })
  return places
}

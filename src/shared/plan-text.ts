import type { Plan } from '../sim/plan/plan'

/** A tile as [images ×] output rows × columns, [groups ·] input channels → filters. */
export function describeTile({ tile }: Plan): string {
  const images = tile.images > 1 ? `${tile.images}×` : ''
  const groups = tile.groups > 1 ? `${tile.groups} · ` : ''
  return `${images}${tile.rows}×${tile.columns}, ${groups}${tile.channels}→${tile.filters}`
}

/** The loops, outermost first, without the images and groups that enclose them. */
export function describeOrder({ order }: Plan): string {
  return order.join(' > ').replace(/^images > groups > /, '')
}

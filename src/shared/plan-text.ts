import type { Plan } from '../sim/plan/plan'

/** A tile as output rows x columns, input channels to filters, and any groups or images. */
export function describeTile({ tile }: Plan): string {
  return [
    `${tile.rows}×${tile.columns}`,
    `${tile.channels}→${tile.filters}`,
    ...(tile.groups > 1 ? [`${tile.groups} groups`] : []),
    ...(tile.images > 1 ? [`${tile.images} images`] : []),
  ].join(', ')
}

/** The loops, outermost first, without the images and groups that enclose them. */
export function describeOrder({ order }: Plan): string {
  return order.join(' > ').replace(/^images > groups > /, '')
}

import type { Axis } from '../plan/boxes'

/** The axes of a stored tensor, outermost first. */
export type AxisOrder = readonly Axis[]

const DIRECTIONS = {
  depth: ['groups', 'channels'],
  width: ['columns'],
  height: ['rows'],
} as const

/** The six orders of a map's three directions, each named from its fastest direction to its slowest. */
export const BLOCK_ORDERS = [
  'depth-width-height',
  'depth-height-width',
  'width-height-depth',
  'width-depth-height',
  'height-width-depth',
  'height-depth-width',
] as const

export function axisOrder(name: (typeof BLOCK_ORDERS)[number]): AxisOrder {
  const slowestFirst = name.split('-').reverse() as (keyof typeof DIRECTIONS)[]
  return ['images', ...slowestFirst.flatMap((direction) => DIRECTIONS[direction])]
}

export const ELEMENT_ORDERS = {
  'channels-last': axisOrder('depth-width-height'),
  'channels-first': axisOrder('width-height-depth'),
}
export type ElementOrder = keyof typeof ELEMENT_ORDERS

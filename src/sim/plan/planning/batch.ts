import { ceilDiv } from '../../base/math'
import type { Nest } from '../nest'
import type { Loop } from '../plan'

/** For a planner that lets its tiles hold several images, which its paper does not. */
export const TILED_IMAGES_NOTE =
  "The planner's paper evaluates one image at a time. Here its tiles may hold several, so that a batch shares the weights."

/**
 * Whether a tile of several images can save traffic, which it does by sharing weights among them.
 */
export function sharesWeights({ extents, weighted }: Nest): boolean {
  return weighted && extents.images > 1
}

/** The order with the images' loop just outside `loop`. */
export function moveImages(order: readonly Loop[], loop: Loop): Loop[] {
  return order.flatMap((each) => (each === 'images' ? [] : each === loop ? ['images', each] : each))
}

/** Images reuse a tile of weights as pixels do, so in a batch their loop joins those over pixels. */
export function batchOrder(nest: Nest, order: readonly Loop[]): readonly Loop[] {
  return sharesWeights(nest) ? moveImages(order, 'rows') : order
}

/**
 * The images per tile that spread the batch evenly over as many tiles as `most` per tile would
 * need.
 */
export function shareImagesEvenly({ extents }: Nest, most: number): number {
  return ceilDiv(extents.images, ceilDiv(extents.images, most))
}

import type { Accelerator } from '../../sim/chip/accelerator'
import type { SchemeSettings } from '../../sim/experiment/schemes'
import type { BoundLayer } from '../../sim/plan/bind'
import { roomNeeded } from '../../sim/plan/room'
import { perTensor } from '../../sim/workload/tensor'

/** A run as a scheme's file, with a line for each layer. A room that is just what its tiles need is left out, so that it follows an edit of them. */
export function plansToJson(
  name: string,
  layers: readonly BoundLayer[],
  { layout, mapping }: SchemeSettings,
  accelerator: Accelerator,
): string {
  const lines = layers.map(({ layer, nest, plan, absorbed }) => {
    const buffers = perTensor((tensor) => {
      const { buffering, roomBytes } = plan.buffers[tensor]
      const isNeeded =
        absorbed ?? roomBytes === roomNeeded(nest, plan, tensor, buffering, accelerator)
      return isNeeded ? { buffering } : { buffering, roomBytes }
    })
    return `    ${JSON.stringify({ name: layer.name, plan: { ...plan, buffers } })}`
  })
  const head = Object.entries({ name, layout, mapping }).map(
    ([key, value]) => `  "${key}": ${JSON.stringify(value)},`,
  )
  return [
    '{',
    ...head,
    '  "planner": { "name": "given", "layers": [',
    lines.join(',\n'),
    '  ] }',
    '}',
    '',
  ].join('\n')
}

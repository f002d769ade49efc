import { words } from '../../src/sim/workload/trace/random'

/** Seeded whole numbers from -128 to 127. */
export function valuesOf(length, seed, range = 256) {
  const next = words(seed)
  return Array.from({ length }, () => (next() % range) - range / 2)
}

const upTo = (length) => [...Array(length).keys()]
const under = (output, { kernel, stride, dilation, padBefore }, size) =>
  upTo(kernel)
    .map((tap) => [tap, output * stride + tap * dilation - padBefore])
    .filter(([, at]) => at >= 0 && at < size)

/** Calls `value` for each output with the taps and input pixels under it, by image, row, column and channel. */
function overOutputs({ input, output, vertical, horizontal }, images, value) {
  const outputs = []
  for (const image of upTo(images))
    for (const y of upTo(output.height))
      for (const x of upTo(output.width)) {
        const taps = under(y, vertical, input.height).flatMap(([ky, row]) =>
          under(x, horizontal, input.width).map(([kx, column]) => ({
            tap: ky * horizontal.kernel + kx,
            origin: ((image * input.height + row) * input.width + column) * input.channels,
          })),
        )
        for (const channel of upTo(output.channels)) outputs.push(value(taps, channel))
      }
  return outputs
}

/** `weightAt` takes a filter, a channel of its group and a tap. */
export function convolve(layer, images, inputs, weightAt) {
  const [channels, filters] = [layer.input, layer.output].map(
    (shape) => shape.channels / layer.groups,
  )
  return overOutputs(layer, images, (taps, filter) => {
    const first = Math.floor(filter / filters) * channels
    let total = 0
    for (const { tap, origin } of taps)
      for (let channel = 0; channel < channels; channel++)
        total += inputs[origin + first + channel] * weightAt(filter, channel, tap)
    return total
  })
}

export const maxPool = (layer, images, inputs) =>
  overOutputs(layer, images, (taps, channel) =>
    Math.max(...taps.map(({ origin }) => inputs[origin + channel])),
  )

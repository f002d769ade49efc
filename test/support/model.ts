import { resolveAccelerator } from '../../src/sim/chip/accelerator'
import { expandRuns } from '../../src/sim/experiment/expand'
import { runNetwork } from '../../src/sim/run-workload'
import { parseSpec } from '../../src/sim/experiment/spec'
import { buildNest } from '../../src/sim/plan/nest'
import { Problem } from '../../src/sim/plan/planning/problem'
import { PLANNERS } from '../../src/sim/methods'
import { readNetwork } from '../../src/sim/workload/read-network'

export const networkOf = (...layers) =>
  readNetwork(Buffer.from(JSON.stringify({ layers })), 'net.yaml')

export const acceleratorWith = (fields = {}) => resolveAccelerator({ preset: 'default', ...fields })

export const nestFor = (layer, accelerator = acceleratorWith()) =>
  buildNest(networkOf(layer).layers[0], accelerator)

/** A layer's nest at a batch, with the default widths. */
export const nestAt = (layer, batch) => buildNest(layer, acceleratorWith({ batch }))

/** A nest at the accelerator's widths. */
export const nestOn = (nest, { bits }) => ({ ...nest, bits })

export const problemOn = (nest, accelerator, ...rest) =>
  new Problem(nestOn(nest, accelerator), accelerator, ...rest)

export const byteBuffers = (input, weight, output) => ({
  inputKiB: input / 1024,
  weightKiB: weight / 1024,
  outputKiB: output / 1024,
})

export const ALL_8_BITS = { input: 8, weight: 8, output: 8, partialSum: 8 }

const LETTERS = { m: 'rows', n: 'columns', i: 'channels', j: 'filters' }

/** A loop order in ROMANet's letters. */
export const orderOf = (letters) => ['images', 'groups', ...[...letters].map((l) => LETTERS[l])]

export const tileOf = (m, n, i, j) => ({
  images: 1,
  groups: 1,
  rows: m,
  columns: n,
  channels: i,
  filters: j,
})

export const gemm = (m, n, k) => ({ kind: 'matmul', m, n, k })

export function runOf(network, scheme = 'romanet', fields = {}) {
  const spec = parseSpec({ workloads: ['net'], schemes: [scheme], ...fields })
  const [run] = expandRuns(spec, () => network)
  return runNetwork(network, run.settings)
}

/** Every index of a box, as [image, row, column, group, channel]. */
export function* cellsOf({ images, rows, columns, groups, channels }) {
  for (let b = images.start; b < images.end; b++)
    for (let y = rows.start; y < rows.end; y++)
      for (let x = columns.start; x < columns.end; x++)
        for (let g = groups.start; g < groups.end; g++)
          for (let c = channels.start; c < channels.end; c++) yield [b, y, x, g, c]
}

/** All but the one that needs its plans. */
export const SEARCHING_PLANNERS = PLANNERS.names.filter((name) => name !== 'given')

/** @public It is called by name, under a cap on memory. */
export const largeProduct = () => runOf(networkOf(gemm(4096, 4096, 11008))).metrics.macs

import { z } from 'zod'
import { atField, FieldError, InputError } from '../base/errors'
import { suggest } from '../base/registry'
import {
  choice,
  expecting,
  fields,
  flag,
  isRecord,
  listOf,
  text,
  validate,
  wholeNumber,
} from '../base/schema'
import { parseYaml } from '../base/yaml'
import {
  type FeatureMap,
  matrixShape,
  MAX_DIMENSION,
  MAX_LAYERS,
  NetworkBuilder,
  reshaped,
  type Windows,
} from './builder'
import { LAYER_KINDS, type LayerKind, type Network, type Window } from './network'

function pairOf<T>(item: z.ZodType<T>, names: string): z.ZodType<[T, T]> {
  return z.preprocess(
    (value) => (value === undefined || Array.isArray(value) ? value : [value, value]),
    z.tuple([item, item], expecting(`one number or [${names}]`)),
  )
}

const size = wholeNumber(1, MAX_DIMENSION)
const sizes = pairOf(size, 'height, width')
const padding = pairOf(pairOf(wholeNumber(0, MAX_DIMENSION), 'before, after'), 'height, width')
const shape = fields({ height: size, width: size, channels: size, batch: size.default(1) })
const common = { name: text().optional(), kind: choice(LAYER_KINDS), input: z.unknown().optional() }
const moves = { stride: sizes.optional(), padding: padding.optional(), dilation: sizes.optional() }

const FILE = fields({
  name: text().optional(),
  description: text(2000).optional(),
  source: text(2000).optional(),
  layers: listOf(z.looseObject(common, expecting('a layer, with its kind')), MAX_LAYERS),
})
const CONV = fields({ ...common, ...moves, kernel: sizes, filters: size, groups: size.default(1) })
const POOL = fields({ ...common, ...moves, kernel: sizes.optional(), global: flag().optional() })
const FC = fields({ ...common, filters: size })
const MATMUL = fields({ ...common, m: size.optional(), n: size, k: size.optional() })
const ADD = fields({ ...common, input: listOf(z.unknown(), 64) })

/** Reads a network in Bankwise's own format, which docs/formats.md describes. */
export function readYamlNetwork(
  content: string | Uint8Array,
  fileName: string,
  defaultName: string,
): Network {
  const file = parseYaml(content, fileName)
  return file.locate(() => {
    if (!isRecord(file.value) || 'workloads' in file.value) {
      throw new InputError(
        `${fileName} is not a network: expected an ONNX model, or YAML with a list of "layers".`,
      )
    }
    const { name = defaultName, layers } = validate(FILE, file.value)
    const reader = new LayerReader()
    layers.forEach((layer, index) => {
      const layerName = layer.name ?? `${layer.kind}${index + 1}`
      atField(['layers', index], () => reader.read(layerName, layer.kind, layer))
    })
    return { kind: 'network', name, layers: reader.builder.layers, skipped: [], notes: [] }
  })
}

class LayerReader {
  readonly builder = new NetworkBuilder()
  private readonly outputs = new Map<string, FeatureMap>()
  private previous: FeatureMap | undefined

  read(name: string, kind: LayerKind, layer: unknown): void {
    if (this.outputs.has(name)) {
      throw new FieldError(['name'], `An earlier layer is also named "${name}". Rename one.`)
    }
    this.previous = this[kind](name, layer)
    this.outputs.set(name, this.previous)
  }

  private conv(name: string, layer: unknown): FeatureMap {
    const conv = validate(CONV, layer)
    const windows = windowsOf(conv, conv.kernel, [1, 1])
    return this.builder.conv(name, this.source(conv.input), windows, conv.filters, conv.groups)
  }

  private pool(name: string, layer: unknown): FeatureMap {
    const pool = validate(POOL, layer)
    const from = this.source(pool.input)
    if (pool.global) {
      if (pool.kernel ?? pool.stride ?? pool.padding ?? pool.dilation) {
        throw new InputError('A global pool takes no kernel, stride, padding or dilation.')
      }
      return this.builder.globalPool(name, from)
    }
    if (!pool.kernel) throw new FieldError(['kernel'], 'Missing. Give a size, or "global: true".')
    return this.builder.pool(name, from, windowsOf(pool, pool.kernel, pool.kernel))
  }

  private fc(name: string, layer: unknown): FeatureMap {
    const fc = validate(FC, layer)
    const from = this.source(fc.input)
    const { batch, height, width, channels } = from.shape
    const flat = reshaped(from, matrixShape(batch, height * width * channels))
    return this.builder.product(name, 'fc', flat, fc.filters)
  }

  private matmul(name: string, layer: unknown): FeatureMap {
    const { input, m, n, k } = validate(MATMUL, layer)
    if (m === undefined && k === undefined) {
      return this.builder.product(name, 'matmul', this.source(input), n)
    }
    if (m === undefined || k === undefined) {
      throw new InputError('Give both m and k, or neither to multiply the channels of its input.')
    }
    const matrix = matrixShape(m, k)
    const from = input === undefined ? this.builder.newMap(matrix) : this.source(input)
    return this.builder.product(name, 'matmul', reshaped(from, matrix), n)
  }

  private add(name: string, layer: unknown): FeatureMap {
    const terms = validate(ADD, layer).input.map((input) => this.source(input))
    return this.builder.add(name, terms)
  }

  /** What an `input` field stands for: a new input, an earlier layer, or the layer before. */
  private source(input: unknown): FeatureMap {
    return atField(['input'], () => {
      if (isRecord(input)) return this.builder.newMap(validate(shape, input))
      if (input === undefined) {
        if (this.previous) return this.previous
        throw new InputError('The first layer needs an input: { height, width, channels }.')
      }
      const name = validate(text(), input)
      const map = this.outputs.get(name)
      if (map) return map
      const earlier = [...this.outputs.keys()]
      throw new InputError(`No earlier layer is named "${name}".${suggest(name, earlier)}`)
    })
  }
}

function windowsOf(
  layer: Pick<z.infer<typeof CONV>, 'stride' | 'padding' | 'dilation'>,
  kernel: [number, number],
  defaultStride: [number, number],
): Windows {
  const along = (axis: 0 | 1): Window => ({
    kernel: kernel[axis],
    stride: (layer.stride ?? defaultStride)[axis],
    dilation: layer.dilation?.[axis] ?? 1,
    padBefore: layer.padding?.[axis][0] ?? 0,
    padAfter: layer.padding?.[axis][1] ?? 0,
  })
  return { vertical: along(0), horizontal: along(1) }
}

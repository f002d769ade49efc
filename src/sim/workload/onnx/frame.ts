import type { AttributeProto, GraphProto, ValueInfoProto } from 'onnx-buf'
import type { Dimensions } from '../network'
import { dimsWith, readDeclaredSizes } from './inputs'
import type { Surroundings } from './node'
import { constant, readConstant, type Value } from './value'

/** The tensors of one graph, branch or call of a function. A branch also sees those around it. */
export class Frame implements Surroundings {
  readonly values = new Map<string, Value>()
  readonly omitted = new Set<string>()
  private readonly annotations = new Map<string, ValueInfoProto>()

  constructor(
    private readonly dimensions: Dimensions,
    /** What stands before the names of its nodes. */
    readonly prefix = '',
    readonly depth = 0,
    readonly passed: (name: string) => AttributeProto | undefined = () => undefined,
    private readonly outer?: Frame,
  ) {}

  /** Takes in the graph's constants and the shapes that it states. */
  withGraph(graph: GraphProto): this {
    for (const tensor of graph.initializer) this.values.set(tensor.name, readConstant(tensor))
    for (const { values, dims } of graph.sparseInitializer) {
      if (values) this.values.set(values.name, constant(dims.map(Number)))
    }
    for (const info of [...graph.valueInfo, ...graph.output]) this.annotations.set(info.name, info)
    return this
  }

  branch(graph: GraphProto): Frame {
    return new Frame(this.dimensions, this.prefix, this.depth + 1, this.passed, this).withGraph(
      graph,
    )
  }

  call(caller: string, passed: Frame['passed']): Frame {
    return new Frame(this.dimensions, `${caller}/`, this.depth + 1, passed)
  }

  value(name: string): Value | undefined {
    return this.values.get(name) ?? this.outer?.value(name)
  }

  declared(name: string): readonly number[] | undefined {
    const info = this.annotations.get(name)
    const sizes = info && readDeclaredSizes(info)
    return sizes && dimsWith(sizes, this.dimensions)
  }
}

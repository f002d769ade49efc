import type { FunctionProto, GraphProto, NodeProto } from 'onnx-buf'
import { inContext, InputError } from '../../base/errors'
import { grouped } from '../../base/math'
import { NetworkBuilder } from '../builder'
import { type Graph, SKIPS } from '../file'
import { MAX_NESTING, MAX_NODES } from '../limits'
import { plainName, UniqueNames } from '../names'
import type { Dimensions } from '../network'
import { Frame } from './frame'
import { dimsWith, realInputs, readDeclaredSizes, weightInputs } from './inputs'
import { type Model, OnnxNode } from './node'
import { findOperator } from './operators'
import { inputValue } from './tensors'
import { Unshaped, type Value } from './value'

type Outputs = readonly (Value | undefined)[]

function buildFunctionKey(domain: string, name: string, overload: string): string {
  return JSON.stringify([domain, name, overload])
}

/** Runs through a model's nodes in order. Each becomes a layer, is listed as skipped, or is refused. */
export class GraphReader implements Model {
  readonly builder = new NetworkBuilder()
  readonly names = new UniqueNames()
  readonly notes = new Set<string>()
  readonly kernels: Model['kernels'] = new Map()
  private readonly visited: { node: OnnxNode; reason: string }[] = []
  private readonly functions: Map<string, FunctionProto>
  private readonly weights: Set<string>
  private work = 0

  constructor(
    private readonly graph: GraphProto,
    functions: readonly FunctionProto[],
    private readonly dimensions: Dimensions,
  ) {
    this.functions = new Map(
      functions.map((f) => [buildFunctionKey(f.domain, f.name, f.overload), f]),
    )
    this.weights = weightInputs(graph, realInputs(graph))
  }

  read(): Graph {
    const { graph, builder } = this
    const frame = new Frame(this.dimensions).withGraph(graph)
    for (const input of realInputs(graph)) {
      const dims = dimsWith(readDeclaredSizes(input)!, this.dimensions)
      frame.values.set(input.name, inputValue(builder, dims, { input: input.name }))
    }
    this.run(graph.node, frame)
    const declared = graph.output.map(({ name }) => name)
    for (const name of declared.length > 0 ? declared : (graph.node.at(-1)?.output ?? [])) {
      inContext(`output "${plainName(name, '')}"`, () => frame.value(name)?.feature?.arrange())
    }
    const skipped = this.visited
      .filter(({ node }) => !node.isLayer)
      .map(({ node, reason }) => ({
        name: node.name,
        operator: plainName(node.proto.opType, '?'),
        reason,
      }))
    return { layers: builder.finish(), skipped, notes: [...this.notes] }
  }

  holdsWeights(input: string): boolean {
    const weights = this.weights.has(input)
    if (weights) this.notes.add('Some matrix products take their weights from inputs of the graph.')
    return weights
  }

  private run(nodes: readonly NodeProto[], frame: Frame): void {
    if (frame.depth > MAX_NESTING) {
      throw new InputError(`Functions and branches may nest ${MAX_NESTING} deep at most.`)
    }
    for (const proto of nodes) {
      this.spend(1 + (proto.input.length + proto.output.length + proto.attribute.length) / 16)
      const wanted = frame.prefix + (proto.name || proto.output[0] || proto.opType)
      const node = new OnnxNode(this.names.take(wanted, 'node'), proto, this, frame)
      const outputs = this.evaluate(node, frame)
      proto.output.forEach((name, index) => {
        const hidden = `${node.label} has an output that Bankwise does not follow`
        frame.values.set(name, outputs[index] ?? { dims: [], hidden })
      })
    }
  }

  /** Functions multiply a file's nodes, so its size alone does not bound the work. */
  private spend(nodes: number): void {
    this.work += Math.floor(nodes)
    if (this.work > MAX_NODES) {
      throw new InputError(`A graph may have ${grouped(MAX_NODES)} nodes at most.`)
    }
  }

  private evaluate(node: OnnxNode, frame: Frame): Outputs {
    const { domain, opType, overload } = node.proto
    const body = this.functions.get(buildFunctionKey(domain, opType, overload))
    if (body) return this.call(node, body, frame)
    const condition =
      opType === 'If' ? inContext(node.label, () => node.lookUp(0).data?.[0]) : undefined
    const branch = node.attribute(condition ? 'then_branch' : 'else_branch')?.g
    if (condition !== undefined && branch) return this.follow(node, branch, frame)
    return inContext(node.label, () => this.apply(node))
  }

  private apply(node: OnnxNode): Outputs {
    const known = findOperator(node.proto)
    if (!known) return this.guess(node)
    try {
      const outputs = [known.run(node)].flat()
      const live = outputs.some((output) => output?.feature ?? output?.items)
      const reason = node.isLookup ? SKIPS.lookup : live ? known.skip : SKIPS.constant
      this.visited.push({ node, reason })
      return outputs
    } catch (error) {
      if (!(error instanceof Unshaped)) throw error
      if (known.doesMacs) throw new InputError(`Its input has no known shape, as ${error.message}.`)
      this.visited.push({ node, reason: SKIPS.unshaped })
      this.notes.add(
        'Some nodes have no shape before the network runs. They do no MACs, and are left out.',
      )
      return node.proto.output.map(() => ({ dims: [], hidden: error.message }))
    }
  }

  private call(node: OnnxNode, body: FunctionProto, outer: Frame): Outputs {
    const frame = outer.call(
      node.name,
      (name) => node.attribute(name) ?? body.attributeProto.find((given) => given.name === name),
    )
    this.spend(body.input.length + body.output.length)
    body.input.forEach((name, index) => {
      if (node.has(index))
        frame.values.set(
          name,
          inContext(node.label, () => node.lookUp(index)),
        )
      else frame.omitted.add(name)
    })
    this.run(body.node, frame)
    return body.output.map((name) => frame.value(name))
  }

  /** A branch whose condition follows from shapes. */
  private follow(node: OnnxNode, graph: GraphProto, outer: Frame): Outputs {
    this.visited.push({ node, reason: SKIPS.constant })
    this.spend(graph.initializer.length + graph.valueInfo.length + graph.output.length)
    const frame = outer.branch(graph)
    this.run(graph.node, frame)
    return graph.output.map(({ name }) => frame.value(name))
  }

  /** With one input, no weights and a stated shape like that input's, it can only be an activation. */
  private guess(node: OnnxNode): Outputs {
    const { input, output, attribute } = node.proto
    const only = input.length === 1 && output.length === 1 ? node.lookUp(0) : undefined
    const holdsMore = attribute.some(
      (given) =>
        given.t ??
        given.g ??
        (given.s.length > 64 ||
          given.floats.length > 16 ||
          given.tensors.length + given.graphs.length > 0),
    )
    const suspect = /conv|matmul|gemm|linear|attention|[df]ft|inverse/i.test(node.proto.opType)
    if (
      !only ||
      only.hidden ||
      holdsMore ||
      suspect ||
      node.declared()?.join() !== only.dims.join()
    ) {
      throw new InputError(
        'Bankwise does not know this operator, which may do MACs or change a shape. Export the model without it, or with it decomposed.',
      )
    }
    this.visited.push({ node, reason: SKIPS.unknown })
    this.notes.add(
      `The unknown operator ${plainName(node.proto.opType, '?')} is taken for an activation.`,
    )
    return [only.feature ? only : { dims: only.dims }]
  }
}

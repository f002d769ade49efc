import type { AttributeProto, NodeProto } from 'onnx-buf'
import { InputError } from '../../base/errors'
import type { NetworkBuilder } from '../builder'
import type { UniqueNames } from '../names'
import type { Stored } from './stored'
import { Unshaped, type Value } from './value'

/** What the nodes of a model share. */
export interface Model {
  readonly builder: NetworkBuilder
  readonly names: UniqueNames
  readonly notes: Set<string>
  /** By layer, its weights in the order of filter, channel and tap, if the file stores them. */
  readonly kernels: Map<number, Stored | undefined>
  /** Whether a graph input that is multiplied by holds weights, and not a feature map. */
  holdsWeights(input: string): boolean
}

/** The graph or function in which a node stands. */
export interface Surroundings {
  /** The optional inputs that the function's caller left out. */
  readonly omitted: ReadonlySet<string>
  value(name: string): Value | undefined
  /** The shape that the file states for a tensor, with -1 for a size that it leaves open. */
  declared(name: string): readonly number[] | undefined
  /** An attribute of the node that called the function. */
  passed(name: string): AttributeProto | undefined
}

export type Operator = (node: OnnxNode) => Value | readonly (Value | undefined)[]

/** One node of the graph, with its operands looked up and its attributes typed. */
export class OnnxNode {
  /** Whether a layer came of it. */
  isLayer = false
  /** Whether its output stands in as an input of the network. */
  isLookup = false

  constructor(
    readonly name: string,
    readonly proto: NodeProto,
    readonly model: Model,
    private readonly around: Surroundings,
  ) {}

  get builder(): NetworkBuilder {
    return this.model.builder
  }

  get label(): string {
    return `node "${this.name}" (${this.proto.opType.slice(0, 100)})`
  }

  /** The name for a layer of this node's. Any but the first needs a `part`. */
  layerName(part?: string): string {
    this.isLayer = true
    return part ? this.model.names.take(`${this.name}/${part}`, part) : this.name
  }

  /** For the layer that was just added. */
  setKernels(stored: Stored | undefined): void {
    this.model.kernels.set(this.builder.layerCount - 1, stored)
  }

  /** The operands that are present, in order. */
  get operands(): Value[] {
    return this.proto.input.flatMap((_, index) => (this.has(index) ? [this.operand(index)] : []))
  }

  has(index: number): boolean {
    const name = this.proto.input[index]
    return Boolean(name) && !this.around.omitted.has(name!)
  }

  operand(index: number): Value {
    const value = this.lookUp(index)
    if (value.hidden) throw new Unshaped(value.hidden)
    return value
  }

  lookUp(index: number): Value {
    const name = this.proto.input[index]
    if (!name) throw new InputError(`Its input ${index + 1} is missing.`)
    const value = this.around.value(name)
    if (!value)
      throw new InputError(`It reads "${name.slice(0, 200)}", which no earlier node gives.`)
    return value
  }

  /** The elements of an operand that decides the shape of the output. */
  data(index: number): readonly number[] {
    const { data } = this.operand(index)
    if (data) return data
    throw new Unshaped(
      `${this.label} takes its shape from "${this.proto.input[index]!.slice(0, 200)}", whose values the file does not hold`,
    )
  }

  /** Numbers that old operator sets give as an attribute, and newer ones as an operand. */
  numbers(attribute: string, operand: number): readonly number[] | undefined {
    if (this.has(operand)) return this.data(operand)
    const given = this.attribute(attribute)
    return given && (given.floats.length > 0 ? given.floats : given.ints.map(Number))
  }

  /** The output's shape by the operator's rule or, if a constant for that is absent, as stated. */
  shapeOrDeclared(infer: () => readonly number[]): readonly number[] {
    try {
      return infer()
    } catch (error) {
      const declared = this.declared()
      if (!(error instanceof Unshaped) || !declared) throw error
      this.model.notes.add(
        'Some shapes depend on values that the file does not hold, and are taken from its annotations.',
      )
      return declared
    }
  }

  declared(): readonly number[] | undefined {
    const dims = this.around.declared(this.proto.output[0] ?? '')
    return dims?.every((size) => size >= 0) ? dims : undefined
  }

  attribute(name: string): AttributeProto | undefined {
    const own = this.proto.attribute.find((attribute) => attribute.name === name)
    return own?.refAttrName ? this.around.passed(own.refAttrName) : own
  }

  int(name: string, fallback?: number): number {
    const value = this.attribute(name)?.i ?? fallback
    if (value === undefined) throw new InputError(`Its attribute "${name}" is missing.`)
    return Number(value)
  }

  ints(name: string): number[] | undefined {
    return this.attribute(name)?.ints.map(Number)
  }

  string(name: string): string {
    return new TextDecoder().decode(this.attribute(name)?.s)
  }
}

import { InputError } from '../../../base/errors'
import { sum } from '../../../base/math'
import type { OnnxNode, Operator } from '../node'
import { concatValues, reshapeValue, sliceValue, transposeValue } from '../tensors'
import { listed, type Value } from '../value'
import { contract, labelled, matmul } from './contraction'

const SWAP_HEADS = [0, 2, 1, 3]

/** [batch, tokens, heads x size] as [batch, heads, tokens, size]. */
function splitHeads(value: Value, heads: number): Value {
  const [batch, tokens, width] = value.dims
  if (batch === undefined || tokens === undefined || width === undefined || value.dims.length > 3) {
    throw new InputError(`Its input ${listed(value.dims)} must be [batch, tokens, width].`)
  }
  return transposeValue(reshapeValue(value, [batch, tokens, heads, width / heads]), SWAP_HEADS)
}

function joinHeads(value: Value): Value {
  const [batch = 0, heads = 0, tokens = 0, size = 0] = value.dims
  return reshapeValue(transposeValue(value, SWAP_HEADS), [batch, tokens, heads * size])
}

/** The two products of attention. Query heads that share a key head are more rows of its group. */
function attend(node: OnnxNode, query: Value, key: Value, value: Value): Value {
  const [batch = 0, heads = 0, tokens = 0, size = 0] = query.dims
  const shared = key.dims[1] ?? 1
  const queries = reshapeValue(query, [batch, shared, heads / shared, tokens, size])
  const scores = contract(
    node,
    labelled(queries, 'bhrsd'),
    labelled(key, 'bhtd'),
    [...'bhrst'],
    'scores',
  )
  const mixed = contract(
    node,
    labelled(scores, 'bhrst'),
    labelled(value, 'bhtd'),
    [...'bhrsd'],
    'context',
  )
  return reshapeValue(mixed, [batch, heads, tokens, mixed.dims[4]!])
}

const standard: Operator = (node) => {
  const flat = node.operand(0).dims.length === 3
  const heads = (index: number, attribute: string): Value =>
    flat ? splitHeads(node.operand(index), node.int(attribute)) : node.operand(index)
  const cached = (index: number, past: number): Value => {
    const fresh = labelled(heads(index, 'kv_num_heads'), 'bhtd').value
    return node.has(past) ? concatValues([node.operand(past), fresh], 2, node.builder) : fresh
  }
  const key = cached(1, 4)
  const value = cached(2, 5)
  const output = attend(node, heads(0, 'q_num_heads'), key, value)
  return [flat ? joinHeads(output) : output, key, value]
}

/** ONNX Runtime's attention, which also projects its input. */
function projecting(past: number): Operator {
  return (node) => {
    if (node.has(past)) throw new InputError('Bankwise does not read its past state.')
    const packed = matmul(node, node.operand(0), node.operand(1), 'qkv')
    const width = packed.dims.at(-1) ?? 0
    const widths = node.ints('qkv_hidden_sizes') ?? [width / 3, width / 3, width / 3]
    if (
      packed.dims.length !== 3 ||
      widths.length !== 3 ||
      sum(widths) !== width ||
      !widths.every((size) => Number.isInteger(size) && size > 0)
    ) {
      throw new InputError(`${listed(packed.dims)} cannot be split into queries, keys and values.`)
    }
    const [query, key, value] = widths.map((count, index) => {
      const part = sliceValue(packed, 2, { start: sum(widths.slice(0, index)), step: 1, count })
      return splitHeads(part, node.int('num_heads'))
    })
    return joinHeads(attend(node, query!, key!, value!))
  }
}

export const ATTENTIONS: Record<string, Operator> = {
  Attention: (node) => (node.proto.domain === 'com.microsoft' ? projecting(4) : standard)(node),
  QAttention: projecting(8),
}

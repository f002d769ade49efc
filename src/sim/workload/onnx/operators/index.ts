import type { NodeProto } from 'onnx-buf'
import { InputError } from '../../../base/errors'
import { SKIPS } from '../../file'
import type { Operator } from '../node'
import { Unshaped } from '../value'
import { ACTIVATIONS, ARITHMETIC } from './arithmetic'
import { ATTENTIONS } from './attention'
import { CONSTANTS } from './constants'
import { CONVOLUTIONS, RESAMPLINGS } from './images'
import { LOOKUPS } from './lookups'
import { PRODUCTS } from './products'
import { REDUCTIONS } from './reductions'
import { VIEWS } from './views'

export interface Known {
  readonly run: Operator
  /** Why a node is skipped if no layer comes of it. */
  readonly skip: string
  /** Such a node is refused, and never skipped, where its shapes are unknown. */
  readonly doesMacs: boolean
}

function family(
  operators: Record<string, Operator>,
  skip: string,
  doesMacs = false,
): [string, Known][] {
  return Object.entries(operators).map(([name, run]) => [name, { run, skip, doesMacs }])
}

function mayDoMacs({ attribute }: NodeProto): boolean {
  const inner = attribute.flatMap(({ g }) => g?.node ?? [])
  return inner.some((node) => (findOperator(node)?.doesMacs ?? true) || mayDoMacs(node))
}

/** Control flow that depends on the data. Around a detector's boxes it does no MACs. */
const control: Operator = (node) => {
  if (!mayDoMacs(node.proto)) throw new Unshaped(`${node.label} depends on the data`)
  throw new InputError(
    'It may do MACs, and how many depends on the data. Export the model unrolled.',
  )
}

const OPERATORS = new Map([
  ...family({ If: control, Loop: control, Scan: control }, SKIPS.unshaped),
  ...family({ ...CONVOLUTIONS, ...PRODUCTS, ...ATTENTIONS }, SKIPS.view, true),
  ...family({ ...ACTIVATIONS, ...ARITHMETIC, ...REDUCTIONS }, SKIPS.folded),
  ...family({ ...VIEWS, ...RESAMPLINGS, ...LOOKUPS }, SKIPS.view),
  ...family(CONSTANTS, SKIPS.constant),
])

/** Other domains reuse names, such as Conv, for operators with other layouts. */
const DOMAINS = ['', 'ai.onnx', 'com.microsoft']

export function findOperator({ opType, domain }: NodeProto): Known | undefined {
  const known = OPERATORS.get(opType)
  return DOMAINS.includes(domain) || known?.skip === SKIPS.folded ? known : undefined
}

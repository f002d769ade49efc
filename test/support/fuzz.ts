// Runs in a process of its own, under a cap on memory. Each function throws on any other outcome
// than a result or an InputError.
import fc from 'fast-check'
import { InputError } from '../../src/sim/base/errors'
import { loadNetworkBytes } from '../../src/sim/workload/load-bytes'
import { readNetwork } from '../../src/sim/workload/read-network'
import { summarize } from '../../src/sim/workload/summary'
import { writeYamlNetwork } from '../../src/sim/workload/yaml/write'
import { deepStrictEqual } from 'node:assert'
import { between } from './arbitraries'
import { onnxModel, sourceOf } from './onnx'
import { OVERSIZED } from './oversized'
import { READERS } from './readers'
import { SAMPLES, TRANSFORMER } from './samples'

const RUNS = Number(process.env.FUZZ_RUNS ?? 1000)

/** The refusal's message, or nothing if the file is read. What is read must survive as YAML. */
async function refusalOf(content, name) {
  const bytes = Buffer.from(content)
  let network
  try {
    const reader = READERS[name.replace(/^\d+-/, '')]
    if (reader) return void (await reader.read(bytes, name))
    network = readNetwork(await loadNetworkBytes(sourceOf(bytes), name), name)
  } catch (error) {
    if (
      error instanceof InputError &&
      (READERS[name.replace(/^\d+-/, '')] || error.message.startsWith(name))
    )
      return error.message
    throw error
  }
  const { macs, weights } = summarize(network)
  if (![macs, weights].every((count) => Number.isSafeInteger(count) && count >= 0)) {
    throw new Error(`${macs} MACs and ${weights} weights`)
  }
  deepStrictEqual(readNetwork(Buffer.from(writeYamlNetwork(network)), 'saved.yaml'), network)
}

const WORDS = [
  '0',
  '-1',
  '2',
  '3',
  '1e9',
  '99999999999999999999',
  '1.5',
  '',
  ',',
  '"',
  '\n',
  '[',
  '}',
  ': ',
  '#',
  '__proto__',
  'constructor',
]

function mutationsOf(content) {
  const whole = Buffer.from(content)
  const at = between(0, whole.length - 1)
  const splice = (bytes, start, count, insert) =>
    Buffer.concat([bytes.subarray(0, start), Buffer.from(insert), bytes.subarray(start + count)])
  const edit = fc.oneof(
    at.map((end) => (bytes) => bytes.subarray(0, end)),
    {
      weight: 4,
      arbitrary: fc.tuple(at, between(0, 255)).map(
        ([i, byte]) =>
          (bytes) =>
            splice(bytes, i, 1, [byte]),
      ),
    },
    fc.tuple(at, at, between(1, 60)).map(
      ([i, j, n]) =>
        (bytes) =>
          splice(bytes, i, 0, whole.subarray(j, j + n)),
    ),
    {
      weight: typeof content === 'string' ? 6 : 0,
      arbitrary: fc.tuple(at, fc.constantFrom(...WORDS)).map(
        ([i, word]) =>
          (bytes) =>
            splice(bytes, i, bytes.length, bytes.subarray(i).toString().replace(/\w+/, word)),
      ),
    },
  )
  return fc
    .array(edit, { minLength: 1, maxLength: 3 })
    .map((edits) => edits.reduce((bytes, apply) => apply(bytes), whole))
}

const OPERATORS =
  `Add ArgMax Attention Concat Conv ConvTranspose DepthToSpace Expand Flatten Gather GatherND Gemm
  MatMul MaxUnpool OneHot Pad Range ReduceSum Reshape Resize SequenceAt Slice SpaceToDepth Split
  SplitToSequence Squeeze Tile TopK Transpose Unsqueeze Where com.microsoft:Attention`.split(/\s+/)
const ATTRIBUTES =
  'axis axes perm pads strides group blocksize keepdims num_heads kernel_shape output_shape'.split(
    ' ',
  )

/** Byte edits rarely give a model that decodes, so these change one node of one that does. */
function changedModels() {
  const { nodes, constants, weights, floats } = TRANSFORMER
  const small = between(-2, 4)
  return between(0, nodes.length - 1).chain((index) => {
    const [operator, inputs, output, attributes] = nodes[index]
    const names = [
      ...Object.keys({ ...constants, ...weights, ...floats }),
      ...nodes.slice(0, index).map((node) => node[2]),
    ]
    return fc
      .tuple(
        fc.oneof(fc.constant(operator), fc.constantFrom(...OPERATORS)),
        fc.oneof(
          fc.constant(inputs),
          fc
            .array(fc.constantFrom(inputs[0], 'odd', ...names), { maxLength: 4 })
            .map((rest) => [inputs[0], ...rest]),
        ),
        fc.dictionary(
          fc.constantFrom(...ATTRIBUTES),
          fc.oneof(small, fc.array(small, { maxLength: 4 })),
          { maxKeys: 2 },
        ),
        fc.array(small, { maxLength: 8 }),
      )
      .map(([type, operands, changes, odd]) => {
        const node = [type, operands, output, { ...attributes, ...changes }]
        const readers = [
          ['Flatten', [output], 'row'],
          ['Einsum', ['row', 'row'], 'gram', { equation: 'ik,jk' }],
        ]
        return onnxModel({
          ...TRANSFORMER,
          constants: { ...constants, odd },
          nodes: [...nodes.slice(0, index), node, ...readers],
        })
      })
  })
}

/** For each kind of file, how many of its mutations were read and how many refused. */
export async function mutated() {
  const others = Object.entries(READERS).flatMap(([name, { sample }]) =>
    sample ? [[name, sample]] : [],
  )
  const files = [...Object.entries(SAMPLES), ...others]
  const cases = [
    ...files.map(([name, content]) => [name, mutationsOf(content)]),
    ['nodes.onnx', changedModels()],
  ]
  const outcomes = {}
  for (const [name, arbitrary] of cases) {
    const counts = (outcomes[name] = { read: 0, refused: 0 })
    const check = async (bytes) =>
      void counts[(await refusalOf(bytes, name)) ? 'refused' : 'read']++
    await fc.assert(fc.asyncProperty(arbitrary, check), {
      numRuns: READERS[name] ? RUNS / 2 : RUNS,
    })
  }
  return outcomes
}

/** For each oversized file, its refusal and the CPU time that took. */
export async function oversized() {
  const outcomes = {}
  const others = Object.entries(READERS).flatMap(([name, { huge }]) =>
    huge.map((make, index) => [`${index}-${name}`, make]),
  )
  for (const [name, make] of [...Object.entries(OVERSIZED), ...others]) {
    const content = make()
    const start = process.cpuUsage()
    const refusal = await refusalOf(content, name)
    const { user, system } = process.cpuUsage(start)
    outcomes[name] = { refusal, seconds: (user + system) / 1e6 }
  }
  return outcomes
}

import fc from 'fast-check'

/** A plain model of an experiment being written, with random edits for its form and its YAML. */

export const SCHEMES = ['romanet', 'smartshuttle', 'rbc', 'xor']
export const FIRST_MODEL = { schemes: ['romanet', 'smartshuttle'], comments: [] }

const size = fc.constantFrom(16, 32, 64, 1024)
const fieldEdit = fc.oneof(
  fc.record({ field: fc.constant('scheme'), value: fc.constantFrom(...SCHEMES) }),
  fc.record({ field: fc.constant('batch'), value: fc.constantFrom(1, 2, 3, undefined) }),
  fc.record({ field: fc.constant('weightKiB'), value: fc.option(size, { nil: undefined }) }),
  fc.record({
    field: fc.constant('name'),
    value: fc.constantFrom('a: b', '# 1', 'Run 7', undefined),
  }),
  fc.record({ field: fc.constant('preset'), value: fc.constantFrom('default', 'deepopt') }),
  fc.record({
    field: fc.constant('sweep'),
    value: fc.option(fc.uniqueArray(size, { minLength: 1, maxLength: 2 }), {
      nil: undefined,
      freq: 3,
    }),
  }),
)

export const STEP = fc.oneof(
  { weight: 5, arbitrary: fc.record({ in: fc.constant('form'), edit: fieldEdit }) },
  {
    weight: 2,
    arbitrary: fc.record({ in: fc.constant('yaml'), edit: fieldEdit, style: fc.nat(2) }),
  },
  { weight: 1, arbitrary: fc.record({ in: fc.constant('reload') }) },
)

/** The model after an edit. The last scheme stays, so that the experiment can always run. */
export function applyEdit(model, { field, value }) {
  if (field !== 'scheme') return { ...model, [field]: value }
  const { schemes } = model
  if (!schemes.includes(value)) return { ...model, schemes: [...schemes, value] }
  return schemes.length > 1
    ? { ...model, schemes: schemes.filter((each) => each !== value) }
    : model
}

/** The model as someone might type it, in blocks, in brackets, or in brackets over several lines. */
export function typeModel(model, workload, style) {
  const comments = []
  const comment = () => comments[comments.push(`# note ${comments.length}.`) - 1]
  const list = (items, indent) =>
    [
      () => ` ${comment()}\n${items.map((item) => `${indent}- ${item}   ${comment()}`).join('\n')}`,
      () => ` [ ${items.join(' , ')} ] ${comment()}`,
      () => ` [\n${items.map((item) => `${indent}  ${item}, ${comment()}\n`).join('')}${indent}  ]`,
    ][style]()
  const { name, preset, batch, weightKiB, schemes, sweep } = model
  const hardware = [
    preset && `preset: ${preset}`,
    batch && `batch: ${batch}`,
    weightKiB && `buffers: { weightKiB: ${weightKiB} }`,
  ].filter(Boolean)
  const accelerator = () => {
    if (style === 0)
      return hardware.map((line) => `\n    ${comment()}\n    ${line} ${comment()}`).join('')
    return ` ${preset && hardware.length === 1 ? preset : `{ ${hardware.join(', ')} }`} ${comment()}`
  }
  const lines = [
    comment(),
    name && `name: "${name}" ${comment()}`,
    `workloads:   ['${workload}']`,
    hardware.length > 0 && `accelerator:${accelerator()}`,
    `schemes:${list(schemes, '')}`,
    sweep && `sweep:\n  accelerator.buffers.inputKiB:${list(sweep, '    ')}`,
  ]
  return { text: lines.filter(Boolean).join('\n'), comments }
}

/** The fields of the model, and those that a parsed experiment has for them. */
export function listModelFields({ name, preset, batch, weightKiB, schemes, sweep }) {
  return { name, preset, batch, weightKiB, schemes, sweep }
}

export function listSpecFields({ name, accelerator, schemes, sweep }) {
  return {
    name,
    preset: accelerator.preset,
    batch: accelerator.batch,
    weightKiB: accelerator.buffers?.weightKiB,
    schemes: schemes.map((scheme) => scheme.name),
    sweep: sweep['accelerator.buffers.inputKiB'],
  }
}

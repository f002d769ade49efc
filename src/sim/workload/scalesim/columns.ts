import { InputError } from '../../base/errors'

/** The sizes of each form in SCALE-Sim's order, with the headings that people give them. */
const FORMS = {
  conv: {
    'IFMAP Height': /^(ifmap|input)h(eight)?$/,
    'IFMAP Width': /^(ifmap|input)w(idth)?$/,
    'Filter Height': /^(filter|kernel)h(eight)?$/,
    'Filter Width': /^(filter|kernel)w(idth)?$/,
    Channels: /^(num|in|input)?channels?$/,
    'Num Filter': /^(numfilters?|filters)$/,
    Strides: /^strides?(h|height)?$/,
  },
  gemm: { M: /^m$/, N: /^n$/, K: /^k$/ },
}

export type Form = keyof typeof FORMS

export interface Column {
  readonly heading: string
  readonly index: number
}

export interface Columns {
  readonly form: Form
  /** Absent if the first cell is a size already. */
  readonly name: number | undefined
  readonly sizes: readonly Column[]
  /** SCALE-Sim writes, and its first version reads, a second stride. */
  readonly strideWidth: Column | undefined
  /** Where N:M would be: under its heading, or else after the sizes. */
  readonly sparsity: Column
  /** How many columns have a heading, blank ones between them included. */
  readonly width: number
  /** The headings of what is not read. */
  readonly unused: readonly string[]
  /** Whether the headings put the sizes in another order than SCALE-Sim's. */
  readonly reordered: boolean
}

function normaliseHeading(heading: string): string {
  return heading.toLowerCase().replace(/\(.*?\)|\[.*?\]|[^a-z0-9]/g, '')
}

/** Where each size of a form is, if the header names them all, each once. */
function named(keys: readonly string[], form: Form): number[] | undefined {
  const found = Object.values(FORMS[form]).map((heading) =>
    [...keys.keys()].filter((index) => heading.test(keys[index]!)),
  )
  return found.every((indices) => indices.length === 1) ? found.flat() : undefined
}

export function namesColumns(cells: readonly string[]): boolean {
  const keys = cells.map(normaliseHeading)
  return (named(keys, 'conv') ?? named(keys, 'gemm')) !== undefined
}

/**
 * SCALE-Sim never reads a header, and real ones have typos, so columns go by position unless the
 * header names each. `sizes` is how many numbers follow the name in the first layer's row.
 */
export function identifyColumns(header: readonly string[], sizes: number): Columns {
  const keys = header.map(normaliseHeading)
  if (keys.some((key) => /intraline|^totalcycles|sram/.test(key))) {
    throw new InputError("This is a layout or a report of SCALE-Sim's, not a topology.")
  }
  const width = Math.max(header.length - 1, sizes)
  // "M, N, K" can also be three of a convolution's seven letters.
  const isGemm = width < 7 || (named(keys, 'gemm') !== undefined && (keys[1] === 'm' || sizes < 7))
  const form = isGemm && !named(keys, 'conv') ? 'gemm' : 'conv'
  const byName = named(keys, form)
  if (form === 'gemm' && !byName && sizes !== 3) {
    throw new InputError(
      'Expected a name and M, N, K, or a name and IFMAP Height, IFMAP Width, Filter Height, Filter Width, Channels, Num Filter, Strides.',
    )
  }
  const headings = Object.keys(FORMS[form])
  const indices = byName ?? headings.map((_, index) => index + 1)
  const stride = keys.findIndex((key) => /^strides?w(idth)?$/.test(key))
  const namedAt = keys.findIndex((key) => /^(layer|name|layername)$/.test(key))
  const name = byName && namedAt >= 0 ? namedAt : indices.includes(0) ? undefined : 0
  const sparse = keys.findIndex((key) => key.startsWith('sparsity'))
  const used = [name, ...indices, stride]
  return {
    form,
    name,
    sizes: headings.map((heading, size) => ({ heading, index: indices[size]! })),
    strideWidth:
      form === 'conv' && stride >= 0 ? { heading: 'Stride Width', index: stride } : undefined,
    sparsity: {
      heading: header[sparse] ?? '',
      index: sparse >= 0 ? sparse : Math.max(...indices, stride) + 1,
    },
    width: header.length,
    unused: header.filter((heading, index) => /^[^#]/.test(heading) && !used.includes(index)),
    reordered: indices.some((index, size) => index !== indices[0]! + size),
  }
}

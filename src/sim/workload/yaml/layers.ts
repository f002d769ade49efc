import type { z } from 'zod'
import { atField, FieldError, InputError } from '../../base/errors'
import { validate } from '../../base/schema'
import type { NetworkBuilder, Windows } from '../builder'
import type { Window } from '../network'
import { flattened, matrixDims, type Operand, reshape, dimsToShape } from '../operand'
import type { EntryKind, Schemas } from './schemas'
import type { Scope } from './scope'
import type { SourceReader } from './sources'

/** One entry of a file, where it stands. */
export interface Place {
  readonly name: string
  readonly entry: unknown
  readonly scope: Scope
  readonly previous: Operand | undefined
}

type Moves = Pick<z.infer<Schemas['conv']>, 'stride' | 'padding' | 'dilation' | 'outputPadding'>

/** Reads each kind of entry. */
export class EntryReader implements Record<EntryKind, (place: Place) => Operand> {
  constructor(
    private readonly builder: NetworkBuilder,
    private readonly schemas: Schemas,
    private readonly sources: SourceReader,
  ) {}

  conv(place: Place): Operand {
    const conv = validate(this.schemas.conv, place.entry)
    if (conv.outputPadding && !conv.transposed) {
      throw new FieldError(['outputPadding'], 'It applies only with "transposed: true".')
    }
    const from = this.input(place, conv.input)
    const windows = buildWindows(conv, conv.kernel, [1, 1])
    return this.builder[conv.transposed ? 'transposedConv' : 'conv'](
      place.name,
      from,
      windows,
      conv,
    )
  }

  pool(place: Place): Operand {
    const pool = validate(this.schemas.pool, place.entry)
    const from = this.input(place, pool.input)
    if (pool.global) {
      if (pool.kernel ?? pool.stride ?? pool.padding ?? pool.dilation) {
        throw new InputError('A global pool takes no kernel, stride, padding or dilation.')
      }
      return this.builder.globalPool(place.name, from)
    }
    if (!pool.kernel) throw new FieldError(['kernel'], 'Missing. Give a size, or "global: true".')
    return this.builder.pool(place.name, from, buildWindows(pool, pool.kernel, pool.kernel))
  }

  fc(place: Place): Operand {
    const fc = validate(this.schemas.fc, place.entry)
    const from = this.input(place, fc.input)
    return this.builder.product(place.name, 'fc', fc.flatten ? flattened(from) : from, fc)
  }

  matmul(place: Place): Operand {
    const { input, m, n, k, groups, by } = validate(this.schemas.matmul, place.entry)
    if ((m === undefined) !== (k === undefined)) {
      throw new InputError('Give both m and k, or neither to multiply the channels of its input.')
    }
    const matrix = m && k ? matrixDims(m, groups * k) : undefined
    const given =
      matrix && input === undefined ? this.builder.newInput(matrix) : this.input(place, input)
    const from = matrix ? reshape(given, matrix) : given
    const multiplier =
      by === undefined ? undefined : atField(['by'], () => this.sources.read(by, place.scope))
    const filters = { filters: groups * n, groups }
    return this.builder.product(place.name, 'matmul', from, filters, multiplier)
  }

  add(place: Place): Operand {
    const { input } = validate(this.schemas.add, place.entry)
    this.sources.spend(input.length)
    const terms = input.map((term) => this.input(place, term))
    return this.builder.add(place.name, terms)
  }

  resize(place: Place): Operand {
    const { input, scale, size, mode } = validate(this.schemas.resize, place.entry)
    if (!scale === !size) throw new InputError('Give either a scale or a size.')
    const from = this.input(place, input)
    const { height, width } = dimsToShape(from)
    const [rows, columns] = size ?? [height * scale![0], width * scale![1]]
    return this.builder.resize(place.name, from, rows, columns, mode)
  }

  copy(place: Place): Operand {
    const { input, to } = validate(this.schemas.copy, place.entry)
    const from = this.input(place, input)
    return this.builder.copy(place.name, from, to ?? dimsToShape(from))
  }

  concat({ entry, scope }: Place): Operand {
    const { input, axis } = validate(this.schemas.concat, entry)
    return atField(['input'], () => this.sources.joined(input, axis, scope))
  }

  view(place: Place): Operand {
    return this.input(place, validate(this.schemas.view, place.entry).input)
  }

  /** Without an `input`, an entry reads the one before. */
  input({ scope, previous }: Place, input: unknown): Operand {
    return atField(['input'], () => {
      if (input !== undefined) return this.sources.read(input, scope)
      if (previous) return previous
      throw new InputError('The first layer needs an input: { height, width, channels }.')
    })
  }
}

function buildWindows(moves: Moves, kernel: [number, number], stride: [number, number]): Windows {
  const along = (axis: 0 | 1): Window => ({
    kernel: kernel[axis],
    stride: (moves.stride ?? stride)[axis],
    dilation: moves.dilation?.[axis] ?? 1,
    padBefore: moves.padding?.[axis][0] ?? 0,
    padAfter: (moves.padding?.[axis][1] ?? 0) - (moves.outputPadding?.[axis] ?? 0),
  })
  return { vertical: along(0), horizontal: along(1) }
}

import { atField, InputError } from '../../base/errors'
import { grouped } from '../../base/math'
import { isRecord, text, validate } from '../../base/schema'
import type { NetworkBuilder } from '../builder'
import { MAX_NODES } from '../limits'
import { shapeToDims, SHAPE_AXES, type ShapeAxis } from '../network'
import { normaliseAxis, concat, type Operand, reshape, slice, transpose } from '../operand'
import type { Schemas } from './schemas'
import type { Scope } from './scope'

const NAME = text()

/** Reads what an `input` stands for: a name, a new input's shape, or a view of other inputs. */
export class SourceReader {
  private work = 0

  constructor(
    private readonly builder: NetworkBuilder,
    private readonly schemas: Schemas,
  ) {}

  /** Blocks multiply a file's entries, so its size alone does not bound the work. */
  spend(entries: number): void {
    this.work += entries
    if (this.work > MAX_NODES) {
      throw new InputError(
        `With its blocks written out, a network may have ${grouped(MAX_NODES)} entries and steps at most.`,
      )
    }
  }

  read(source: unknown, scope: Scope): Operand {
    if (!isRecord(source)) return scope.get(validate(NAME, source))
    if (!('from' in source)) return this.newInput(source)
    const { from, axis, via } = validate(this.schemas.through, source)
    this.spend(via.length)
    return via.reduce<Operand>(
      (operand, step, index) => atField(['via', index], () => this.step(operand, step)),
      atField(['from'], () => this.joined(from, axis, scope)),
    )
  }

  newInput(shape: unknown): Operand {
    const { schemas } = this
    return this.builder.newInput(
      Array.isArray(shape)
        ? validate(schemas.dims, shape)
        : shapeToDims(validate(schemas.shape, shape)),
    )
  }

  joined(sources: readonly unknown[], axis: ShapeAxis | number, scope: Scope): Operand {
    this.spend(sources.length)
    const parts = sources.map((source) => this.read(source, scope))
    return parts.length === 1 ? parts[0]! : concat(parts, findAxisIndex(axis, parts[0]!))
  }

  private step(operand: Operand, given: unknown): Operand {
    const step = validate(this.schemas.step, given)
    if (Object.keys(step).length !== 1) {
      throw new InputError('A step is one of reshape, transpose and slice.')
    }
    if (step.reshape) return reshape(operand, step.reshape)
    if (step.transpose) return transpose(operand, step.transpose)
    return slice(operand, findAxisIndex(step.slice!.axis, operand), step.slice!)
  }
}

/** Named axes count from the back, so `channels` is the last of any number. */
function findAxisIndex(axis: ShapeAxis | number, { dims }: Operand): number {
  const number = typeof axis === 'number' ? axis : SHAPE_AXES.indexOf(axis) - SHAPE_AXES.length
  return normaliseAxis(number, dims.length)
}

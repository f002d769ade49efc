import { z } from 'zod'
import { grouped } from '../base/math'
import { fields, isRecord, listOf, positiveNumber } from '../base/schema'

const end = z.preprocess(
  (given) => (typeof given === 'string' && given.trim() ? Number(given) : given),
  z.number({ error: 'Expected a number.' }),
)
const RANGE = fields({
  from: end,
  to: end,
  step: positiveNumber(1e15).optional(),
  factor: positiveNumber(1e15).optional(),
})

/** Values are rounded to this many digits, as steps such as 0.1 do not add up exactly. */
const DIGITS = 12

function expandRange(
  { from, to, step, factor }: z.infer<typeof RANGE>,
  most: number,
): number[] | string {
  if ((step === undefined) === (factor === undefined))
    return 'A range has either a step or a factor.'
  if (to < from) return 'A range ends at or after its start.'
  if (factor !== undefined && (factor <= 1 || from <= 0))
    return 'A range with a factor starts above 0, and its factor is above 1.'
  const steps = step === undefined ? Math.log(to / from) / Math.log(factor!) : (to - from) / step
  const length = 1 + Math.floor(steps + 1e-9)
  if (length > most)
    return `The range has ${grouped(length)} values; the limit is ${grouped(most)}.`
  return Array.from({ length }, (_, index) => {
    const value = step === undefined ? from * factor! ** index : from + index * step
    return Number.isInteger(value) ? value : Number(value.toPrecision(DIGITS))
  })
}

/** The values of one swept path: a list, or a range, which becomes one. */
export function sweptValues(most: number): z.ZodType<unknown[]> {
  return z.preprocess(
    (given, context) => {
      if (!isRecord(given) || !('from' in given || 'to' in given)) return given
      const range = RANGE.safeParse(given)
      const values = range.success ? expandRange(range.data, most) : range.error.issues[0]!.message
      if (typeof values !== 'string') return values
      const path = range.success ? [] : range.error.issues[0]!.path
      context.addIssue({ code: 'custom', message: values, path })
      return z.NEVER
    },
    listOf(z.unknown(), most),
  )
}

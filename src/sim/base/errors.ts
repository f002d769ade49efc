/** The user's input is at fault. The message names the cause and the cure, and is shown as it is. */
export class InputError extends Error {
  override name = 'InputError'
}

export type FieldPath = readonly (string | number)[]

/** An input error in one field of a document, so that a reader of files can add its line. */
export class FieldError extends InputError {
  constructor(
    readonly path: FieldPath,
    readonly problem: string,
  ) {
    super(path.length > 0 ? `${path.join('.')}: ${problem}` : problem)
  }

  /** Whether the faulty field is the one at this dotted path, lies inside it, or encloses it. */
  concerns(path: string): boolean {
    const faulty = `${this.path.join('.')}.`
    return faulty.startsWith(`${path}.`) || path.startsWith(faulty)
  }
}

/** An input error placed under the field `path`. Any other error is returned as it is. */
export function underField(path: FieldPath, error: unknown): unknown {
  if (error instanceof FieldError) return new FieldError([...path, ...error.path], error.problem)
  return error instanceof InputError ? new FieldError(path, error.message) : error
}

/** An input error with `context` before its message. */
export function withContext(context: string, error: unknown): unknown {
  return error instanceof InputError
    ? new InputError(`${context}: ${error.message}`, { cause: error })
    : error
}

/** Runs `read`, and places any input error that it raises under the field `path`. */
export function atField<T>(path: FieldPath, read: () => T): T {
  try {
    return read()
  } catch (error) {
    throw underField(path, error)
  }
}

/** Runs `read`, and puts `context` before the message of any input error that it raises. */
export function inContext<T>(context: string, read: () => T): T {
  try {
    return read()
  } catch (error) {
    throw withContext(context, error)
  }
}

export function errorMessage(error: unknown): string {
  return error instanceof Error ? error.message : String(error)
}

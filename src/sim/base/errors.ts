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

/** Runs `read`, and places any input error that it raises under the field `path`. */
export function atField<T>(path: FieldPath, read: () => T): T {
  try {
    return read()
  } catch (error) {
    if (error instanceof FieldError) throw new FieldError([...path, ...error.path], error.problem)
    if (error instanceof InputError) throw new FieldError(path, error.message)
    throw error
  }
}

/** Runs `read`, and puts `context` before the message of any input error that it raises. */
export function inContext<T>(context: string, read: () => T): T {
  try {
    return read()
  } catch (error) {
    if (error instanceof InputError) throw new InputError(`${context}: ${error.message}`)
    throw error
  }
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error)
}

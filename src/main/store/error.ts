/** An error of the store itself, such as a full disk, and not of the run that was being written. */
export class StoreError extends Error {}

/** Adds the cure to SQLite's report of a damaged file. Any other error is returned as it is. */
export function explainCorruption(error: unknown): unknown {
  return error instanceof Error &&
    'code' in error &&
    String(error.code).startsWith('SQLITE_CORRUPT')
    ? new StoreError('The database is damaged. Run "bankwise doctor".', { cause: error })
    : error
}

/** A setting's value as text: a string as it is, and anything else as JSON. */
export function describeValue(value: unknown): string {
  return typeof value === 'string' ? value : JSON.stringify(value)
}

/** Joins names as in "a, b and c". A list of more than `most` ends with a count, as in "a, b and 7 more". */
export function listNames(names: readonly string[], most = 6): string {
  if (names.length > most)
    return `${names.slice(0, most - 1).join(', ')} and ${names.length - most + 1} more`
  return names.length > 1 ? `${names.slice(0, -1).join(', ')} and ${names.at(-1)}` : names.join()
}

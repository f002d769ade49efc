import { InputError } from '../../sim/base/errors'

/** Failures that the user can cure by naming another path. */
export const CAUSES: Partial<Record<string, string>> = {
  ENOENT: 'there is no such file or folder',
  ENOTDIR: 'a part of the path is not a folder',
  EISDIR: 'it is a folder',
  EACCES: 'permission is denied',
  EROFS: 'the file system is read-only',
  ENAMETOOLONG: 'the name is too long',
}

export function explained(error: unknown, action: string): unknown {
  const cause = CAUSES[(error as NodeJS.ErrnoException).code ?? '']
  return cause ? new InputError(`Cannot ${action}: ${cause}.`) : error
}

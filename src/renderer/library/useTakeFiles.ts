import { useLocation } from 'wouter'
import { attempt } from '../changes'
import { takeFile } from './add'
import type { FileKind } from './recognise'

/** Returns a function that takes files one by one, so that a faulty one stops no other, and goes where they lead. */
export function useTakeFiles(): (files: readonly File[], expected?: FileKind) => Promise<void> {
  const [, navigate] = useLocation()
  return async (files, expected) => {
    for (const file of files) await attempt(() => takeFile(file, navigate, expected))
  }
}

import { useCallback, useState } from 'react'

/**
 * State that stays with the browser's tab, through a reload and a visit to another screen. It is `null` until
 * it is set. Unlike with Mantine's hook, setting it still works once its component has gone.
 */
export function useSessionState<T>(key: string): [T | null, (value: T | null) => void] {
  const [value, setValue] = useState(
    () => JSON.parse(sessionStorage.getItem(key) ?? 'null') as T | null,
  )
  const set = useCallback(
    (changed: T | null) => {
      if (changed === null) sessionStorage.removeItem(key)
      else sessionStorage.setItem(key, JSON.stringify(changed))
      setValue(changed)
    },
    [key],
  )
  return [value, set]
}

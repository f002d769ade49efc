import { useCallback, useEffect, useState } from 'react'
import { isRecord } from '../sim/base/schema'

/** A long screen loads in parts, and has this long to grow to where it was left. */
const MOST_RESTORE_MS = 3000
const SCROLL = 'scroll'

function readKept(key: string): unknown {
  const state: unknown = history.state
  return isRecord(state) ? state[key] : undefined
}

function keep(key: string, value: unknown): void {
  const state: unknown = history.state
  history.replaceState({ ...(isRecord(state) && state), [key]: value }, '')
}

/** All that the screen keeps but its scrolling, to hand on to another of its tabs. */
export function readKeptChoices(): object {
  const state: unknown = history.state
  return { ...(isRecord(state) && state), [SCROLL]: 0 }
}

/** State that stays with the screen's entry in the history, so that Back and a reload find it as it was left. */
export function useKept<T>(key: string): [T | undefined, (value: T | undefined) => void] {
  const [value, setValue] = useState(() => readKept(key) as T | undefined)
  // Back and Forward among a screen's tabs leave the screen mounted.
  useEffect(() => {
    const reread = (): void => setValue(readKept(key) as T | undefined)
    addEventListener('popstate', reread)
    return () => removeEventListener('popstate', reread)
  }, [key])
  const set = useCallback(
    (changed: T | undefined) => {
      keep(key, changed)
      setValue(changed)
    },
    [key],
  )
  return [value, set]
}

/** A new screen starts at its top, and one that is gone back to where it was left. */
export function useKeptScroll(location: string): void {
  useEffect(() => {
    history.scrollRestoration = 'manual'
    const { hash } = window.location
    const top = Number(readKept(SCROLL) ?? 0)
    let isRestoring = top > 0
    const growth = new ResizeObserver(() => scrollTo(0, top))
    const settle = (): void => {
      isRestoring = false
      growth.disconnect()
    }
    const save = (): void => {
      if (!isRestoring && window.location.hash === hash) keep(SCROLL, scrollY)
    }
    scrollTo(0, top)
    if (isRestoring) growth.observe(document.body)
    const timer = setTimeout(settle, MOST_RESTORE_MS)
    const listening = new AbortController()
    const options = { signal: listening.signal, capture: true, passive: true }
    for (const input of ['wheel', 'keydown', 'pointerdown'])
      addEventListener(input, settle, options)
    for (const event of ['scrollend', 'click']) addEventListener(event, save, options)
    return () => {
      settle()
      clearTimeout(timer)
      listening.abort()
    }
  }, [location])
}

import { MAX_NAME_LENGTH } from './limits'

const ROOM_FOR_NUMBER = 8

/** A name from a file as one short line of plain text, which YAML and terminals leave as it is. */
export function plainName(name: string, fallback: string): string {
  const letters = [...name.slice(0, MAX_NAME_LENGTH - ROOM_FOR_NUMBER)]
  return (
    letters
      .join('')
      .replace(/[\p{Cc}\p{Cs}\s\uFFFD]+/gu, ' ')
      .trim() || fallback
  )
}

/** Hands out each name once. A second "conv" becomes "conv#2". */
export class UniqueNames {
  private readonly uses = new Map<string, number>()

  take(wanted: string, fallback: string): string {
    const base = plainName(wanted, fallback)
    let name = base
    while (this.uses.has(name)) {
      const count = this.uses.get(base)! + 1
      this.uses.set(base, count)
      name = `${base}#${count}`
    }
    this.uses.set(name, 1)
    return name
  }
}

/** A file's name without its folder. */
export function baseName(path: string): string {
  return plainName(path.replace(/^.*[\\/]/s, ''), 'file')
}

/** An exporter's node name without what it repeats: "/a/a.0/conv1/Conv" is "a.0/conv1". */
export function shortLayerName(name: string): string {
  if (!name.startsWith('/')) return name
  const parts = name.split('/').filter(Boolean)
  if (parts.length > 1 && /^(Conv|Gemm|MatMul|\w+Pool)$/.test(parts.at(-1)!)) parts.pop()
  return parts.filter((part, index) => !parts[index + 1]?.startsWith(`${part}.`)).join('/')
}

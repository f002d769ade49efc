/** Ids of runs as an address has them, such as `1-48,90`. */
export function toRanges(ids: Iterable<string>): string {
  const ranges: [number, number][] = []
  for (const id of [...ids].map(Number).sort((a, b) => a - b)) {
    const last = ranges.at(-1)
    if (last && id <= last[1] + 1) last[1] = id
    else ranges.push([id, id])
  }
  return ranges.map(([from, to]) => (from === to ? from : `${from}-${to}`)).join()
}

/** The ids that such ranges stand for. It stops at one more than `most`, which is enough to be refused. */
export function fromRanges(text: string, most: number): string[] {
  const ids: string[] = []
  for (const [, from, to = from] of text.matchAll(/(\d{1,15})(?:-(\d{1,15}))?/g))
    for (let id = Number(from); id <= Number(to) && ids.length <= most; id++) ids.push(String(id))
  return ids
}

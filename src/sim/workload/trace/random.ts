/** Whole numbers below 2^32: a counter through the finaliser of MurmurHash3. */
export function words(seed: number): () => number {
  // In a typed array, so that the counter is never boxed.
  const counter = Int32Array.of(Math.imul(seed, 0x632be5ab))
  return () => {
    let x = (counter[0] = (counter[0]! + 0x9e3779b9) | 0)
    x = Math.imul(x ^ (x >>> 16), 0x85ebca6b)
    x = Math.imul(x ^ (x >>> 13), 0xc2b2ae35)
    return (x ^ (x >>> 16)) >>> 0
  }
}

/** Fractions from 0 to 1, of 53 bits. */
export function uniform(seed: number): () => number {
  const word = words(seed)
  return () => (word() * 2 ** 21 + (word() >>> 11)) / 2 ** 53
}

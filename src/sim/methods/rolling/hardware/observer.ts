/** Receives the events of a bank simulation. A `word` is a word's index in external memory. */
export interface BankObserver {
  /** An external DMA writes this word into a bank. */
  fill(cycle: number, bank: number, address: number, word: number): void
  /** An internal DMA reads a slot for one lane of the array, and expects to find this word. */
  read(cycle: number, bank: number, address: number, word: number, lane: number): void
  /** The array has read one word for each of its pixels and kernels, and multiplies them. */
  multiply?(): void
  /**
   * The output DMA (ODMA) starts to send the finished sums of one lane. `pixel` is an index into
   * the output pixels of all images.
   */
  send?(cycle: number, lane: number, pixel: number, firstFilter: number, filters: number): void
}

export function combineObservers(observers: readonly BankObserver[]): BankObserver | undefined {
  if (observers.length < 2) return observers[0]
  return {
    fill: (...event) => observers.forEach((observer) => observer.fill(...event)),
    read: (...event) => observers.forEach((observer) => observer.read(...event)),
    multiply: () => observers.forEach((observer) => observer.multiply?.()),
    send: (...event) => observers.forEach((observer) => observer.send?.(...event)),
  }
}

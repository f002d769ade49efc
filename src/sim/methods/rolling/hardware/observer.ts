/** What a simulation of the banks tells. A word goes by its number in external memory. */
export interface BankObserver {
  /** An external DMA writes this word. */
  fill(cycle: number, bank: number, address: number, word: number): void
  /** An internal DMA reads for a lane of the array, and expects this word. */
  read(cycle: number, bank: number, address: number, word: number, lane: number): void
  /** Every lane has had its turn at one word of the kernels. */
  multiply?(): void
  /** The ODMA starts on the finished sums of one lane. `pixel` counts through all the images. */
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

import { ceilDiv } from '../../../base/math'
import type { Accelerator } from '../../../chip/accelerator'
import { type BankedChip, type BankedLayer, countWords } from './layer'
import type { BankObserver } from './observer'

/**
 * Turns accesses to one tensor's words into DRAM bursts. Consecutive accesses to the same burst
 * make one request.
 */
class Bursts {
  private last = -1

  constructor(
    private readonly first: number,
    private readonly burstsPerWord: number,
    private readonly request: (burst: number) => void,
  ) {}

  /** The first burst after the tensor's first `words` words. */
  after(words: number): number {
    return this.first + Math.ceil(words * this.burstsPerWord)
  }

  touch(word: number): void {
    for (
      let burst = this.first + Math.floor(word * this.burstsPerWord);
      burst < this.after(word + 1);
      burst++
    ) {
      if (burst !== this.last) this.request((this.last = burst))
    }
  }
}

/**
 * An observer that reports loads and stores as DRAM requests. Inputs and weights are laid out in
 * the order in which their DMAs first load them.
 */
export function createDramTracer(
  layer: BankedLayer,
  chip: BankedChip,
  bits: Accelerator['bits'],
  burstBytes: number,
  request: (address: number, write: boolean) => void,
): BankObserver {
  const words = countWords(layer, chip)
  const { lanes, elements } = chip
  const tensor = (first: number, elementBits: number, write: boolean): Bursts =>
    new Bursts(first, (lanes * elementBits) / (8 * burstBytes), (burst) =>
      request(burst * burstBytes, write),
    )
  const inputs = tensor(0, bits.input, false)
  const weights = tensor(inputs.after(words.inputs), bits.weight, false)
  const outputs = tensor(weights.after(words.weights), bits.output, true)
  return {
    fill(_cycle, _bank, _address, word) {
      if (word < words.inputs) return inputs.touch(word)
      const filter = Math.floor((word - words.inputs) / words.kernel)
      const first = filter - (filter % elements)
      const kernels = Math.min(elements, layer.filters - first)
      weights.touch(
        first * words.kernel + ((word - words.inputs) % words.kernel) * kernels + filter - first,
      )
    },
    read: () => undefined,
    // Outputs are laid out in the order in which the next layer's XADMA loads them.
    send(_cycle, _lane, pixel, firstFilter, filters) {
      const row = Math.floor(pixel / layer.outputWidth)
      const column = pixel % layer.outputWidth
      const { groups = 1 } = layer
      const pixelWords = ceilDiv(layer.filters * groups, lanes)
      const end = ceilDiv((firstFilter + filters) * groups, lanes)
      for (let part = Math.floor((firstFilter * groups) / lanes); part < end; part++)
        outputs.touch((row * pixelWords + part) * layer.outputWidth + column)
    },
  }
}

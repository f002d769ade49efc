/** Where the zeros of one tensor come from. */
export type MaskSource =
  | { readonly kind: 'seeded'; readonly density: number }
  /** N of each M neighbouring terms of a filter, its channels being innermost. */
  | { readonly kind: 'structured'; readonly kept: number; readonly of: number }
  | {
      readonly kind: 'file'
      readonly file: string
      readonly density: number
      /** Packed. Weights run by filter, channel and tap, and a feature map has its channels last. */
      readonly bits: string
    }

/** The zeros of a network. A tensor that is not listed has none. */
export interface Sparsity {
  readonly seed: number
  /** By the feature map that the layer writes. */
  readonly weights: Readonly<Partial<Record<number, MaskSource>>>
  readonly maps: Readonly<Partial<Record<number, MaskSource & { readonly elements: number }>>>
}

export const NO_SPARSITY: Sparsity = { seed: 1, weights: {}, maps: {} }

/** The share of non-zeros: counted for a file, and otherwise the one that was asked for. */
export function readDensity(source: MaskSource | undefined): number {
  if (!source) return 1
  return source.kind === 'structured' ? source.kept / source.of : source.density
}

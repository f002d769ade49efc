// What a network may ask for. docs/networks.md lists these; each lies well above real models.

export const MAX_LAYERS = 50_000
export const MAX_DIMENSION = 2 ** 24
/** The axes of a tensor. */
export const MAX_RANK = 16
/** Blocks in blocks, and functions or branches in a graph. */
export const MAX_NESTING = 16
/** The nodes of a graph with its functions written out, or the entries of a file with its blocks. */
export const MAX_NODES = 200_000
/** The slices, transposes and joined parts through which one layer reads, and all layers together. */
export const MAX_VIEW_STEPS = 512
export const MAX_ALL_VIEW_STEPS = 100_000
export const MAX_NAME_LENGTH = 200

// What a sparse layout follows element by element. docs/sparsity.md lists these.

/** One tensor, with the copies of its halos. */
export const MAX_MASK_ELEMENTS = 2 ** 29
export const MAX_SPARSE_WEIGHTS = 2 ** 32
export const MAX_SPARSE_ACTIVATIONS = 2 ** 28
/** The real zeros of an ONNX file are stored with its network. */
export const MAX_STORED_WEIGHTS = 2 ** 29

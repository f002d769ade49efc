// The bundled schemes and parts that `best` starts from, and competes with.

/** The papers' schemes, which are all finalists on a network. */
export const RIVAL_SCHEMES = ['romanet', 'dasc', 'deepopt', 'rolling', 'autoopt', 'dream', 'nnamc']

/** It fills in the parts that are still to be searched, where the planner is given. */
export const STARTING_SCHEME = 'romanet'

/** A planner that is quick, and whose tensors take about as much of the DRAM as any. */
export const SIZING_PLANNER = 'smartshuttle'

/** Searched plans are made for the first layout that suits the network. */
export const SPARSE_LAYOUTS = ['dasc']
export const DENSE_LAYOUTS = ['tile', 'rows']

/** The bundled mappings that are one matrix and need no options, each once. */
export const FIXED_MAPPINGS = [
  'interleaved',
  'rbc',
  'brc',
  'xor',
  'minimalist',
  'bit-reversal',
  'drmap',
]

/** It learns a matrix from a profile, which the search for a mapping also starts from. */
export const PROFILED_MAPPING = 'dream'

/** These fit themselves to one workload, so they are no rivals for a mapping that serves several. */
export const ADAPTIVE_MAPPINGS = [PROFILED_MAPPING, 'dream-online']

/** These must know the buffers that a workload reads, as only generated pixel streams tell them. */
export const IMAGE_MAPPINGS = ['nnamc']

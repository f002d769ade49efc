import type { Streams } from '../workload/trace/pixels'

/** Moves the buffers of a trace, whose addresses are given. It sees the trace once before. */
export interface TraceSorter {
  /** Takes a request of the first pass, and gives its address back. */
  see(address: number, write: boolean): number
  /** Where each address goes, once all requests were seen. */
  mover(): (address: number) => number
  readonly notes: readonly string[]
}

/**
 * For a mapping that treats the two halves of the addresses differently: it decides which buffers
 * belong in the upper half. A network's tensors are placed by its layout instead.
 */
export interface Allocator {
  /** For generated pixel streams, each of which reads an image of its own. */
  sortStreams(pixels: Streams): { readonly upper: readonly boolean[]; readonly notes: string[] }
  sortTrace(capacityBytes: number, burstBytes: number): TraceSorter
}

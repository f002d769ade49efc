import { grouped } from '../base/math'
import { detectEncoding } from '../base/text'
import { isOnnx } from './load-bytes'
import type { Network } from './network'
import { TRACE_FORMATS } from './trace/formats'
import type { Mix } from './trace/mix'
import { type Pattern, parsePattern } from './trace/pattern'
import { type Pixels, parsePixels, countPixelRequests } from './trace/pixels'
import type { TraceFile } from './trace/trace'

export type Workload = Network | TraceFile | Mix | Pattern | Pixels

/** The workload that is made from this name alone, if there is one. */
export function generatedWorkload(name: string): Pattern | Pixels | undefined {
  return parsePattern(name) ?? parsePixels(name)
}

export function listTraces(workload: Workload): readonly TraceFile[] {
  return workload.kind === 'mix' ? workload.traces : workload.kind === 'trace' ? [workload] : []
}

export function hasInstructions(workload: Workload): boolean {
  return listTraces(workload).some(({ format }) => TRACE_FORMATS[format].virtual)
}

export const SNIFFED_BYTES = 4096

/** Whether a file that starts so is a trace: gzipped, or text whose first record is not YAML's. */
export function startsAsTrace(head: Uint8Array): boolean {
  if (isGzip(head)) return true
  if (isOnnx(head)) return false
  const text = new TextDecoder(detectEncoding(head)).decode(head)
  // The title above a layer table may look like a request.
  if (/^[^#\r\n]*(ifmap|\bM\W+[NK]\W+[NK]\b)/im.test(text)) return false
  const lines = text.split(/[\r\n]/)
  const first = lines.map((line) => line.replace(/#.*/, '').trim()).find(Boolean)
  return (
    first !== undefined &&
    /^(-?(0x|\d)[\w\s-]*|(LD|ST|R|W)\s[\w\s,-]*|[\da-f]+(\s[\w\s]*)?)$/i.test(first)
  )
}

export function isGzip(head: Uint8Array): boolean {
  return head[0] === 0x1f && head[1] === 0x8b
}

export function describeRequests(workload: Exclude<Workload, Network>): string {
  if (workload.kind === 'mix') return `${workload.traces.length} CPU traces, each on its own core.`
  if (workload.kind === 'pixels') {
    const { streams, height, width } = workload
    return `${grouped(countPixelRequests(workload))} reads of ${height} x ${width} pixels: ${streams.join(' beside ')}.`
  }
  if (workload.kind === 'pattern')
    return `${grouped(workload.requests)} generated requests, ${workload.order}.`
  const { format, reads, writes } = workload
  return `A ${TRACE_FORMATS[format].name} trace. Reads: ${grouped(reads)}. Writes: ${grouped(writes)}.`
}

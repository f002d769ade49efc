import { existsSync } from 'node:fs'
import { resolve } from 'node:path'
import { NETWORKS } from '../../sim/workload/bundled'
import { loadNetworkBytes } from '../../sim/workload/load-bytes'
import type { Dimensions } from '../../sim/workload/network'
import { splitDimensions } from '../../sim/workload/options'
import { SNIFFED_BYTES, startsAsTrace } from '../../sim/workload/workload'
import { resolveFilePath, reading } from './read'

/** The file of a workload such as `model.onnx:tokens=128`, unless that is a bundled network. */
export function workloadFile(
  workload: string,
  folder: string,
): { path: string; dimensions: Dimensions } | undefined {
  const literal = resolveFilePath(workload, folder, NETWORKS)
  if (literal && existsSync(literal)) return { path: literal, dimensions: {} }
  const { name, dimensions } = splitDimensions(workload)
  const path = resolveFilePath(name, folder, NETWORKS)
  return path === undefined ? undefined : { path, dimensions }
}

/** The files of a mix such as `a.trace+b.trace`. A file may have a + in its own name. */
export function mixMembers(workload: string, folder: string): string[] {
  const isFile = (name: string): boolean => existsSync(workloadFile(name, folder)?.path ?? '')
  if (!workload.includes('+') || existsSync(resolve(folder, workload))) return [workload]
  const members = ['']
  for (const piece of workload.split('+')) {
    const last = members.pop()!
    if (last && isFile(last.trim())) members.push(last, piece)
    else members.push(last ? `${last}+${piece}` : piece)
  }
  return members.map((member) => member.trim())
}

export function readNetworkFile(path: string): Promise<Uint8Array> {
  return reading(path, (source) => loadNetworkBytes(source, path))
}

export function isTraceFile(path: string): Promise<boolean> {
  return reading(path, async (source) => startsAsTrace(await source.read(0, SNIFFED_BYTES)))
}

import { parse as parsePath } from 'node:path'
import { type DramConfig, readDramConfig } from '../../sim/dram/config-file'
import { LOG_HEADER, createLogWriter } from '../../sim/dram/logs/command-log'
import { DEVICES } from '../../sim/dram/standards/device'
import type { Taps } from '../../sim/dram/mapped-dram'
import { burstBytes, type DramSystem } from '../../sim/dram/system'
import type { PartSettings } from '../../sim/experiment/schemes'
import { MAPPINGS } from '../../sim/methods'
import { readMapFile } from '../../sim/mapping/map-file'
import { REQUEST_WRITERS } from '../../sim/workload/trace/formats'
import { OutputFile } from './output'
import { resolveFilePath, readTextFile } from './read'

/** What `--device` stands for: a bundled name, or all that a file says of the DRAM. */
export async function loadDramConfig(device: string, folder: string): Promise<DramConfig> {
  const path = resolveFilePath(device, folder, DEVICES)
  return path
    ? readDramConfig(await readTextFile(path), path, parsePath(path).name)
    : { settings: { device } }
}

/** A mapping whose name is a `.map` file becomes that file's matrix. */
export async function withMapRead(mapping: PartSettings, folder: string): Promise<PartSettings> {
  const path = resolveFilePath(mapping.name, folder, MAPPINGS)
  return path ? { name: 'matrix', ...readMapFile(await readTextFile(path), path) } : mapping
}

export interface OutputFlags {
  readonly commands?: string
  readonly requests?: string
  readonly format?: keyof typeof REQUEST_WRITERS
}

/** Gives `run` the taps that write the files asked for. */
export async function withOutputs<T>(
  flags: OutputFlags,
  run: (taps: (system: DramSystem) => Taps) => Promise<T>,
): Promise<T> {
  const files: OutputFile[] = []
  const open = (path?: string): OutputFile | undefined =>
    path ? files[files.push(new OutputFile(path)) - 1] : undefined
  let whole = false
  try {
    const commands = open(flags.commands)
    const requests = open(flags.requests)
    const lineOf = REQUEST_WRITERS[flags.format ?? 'ramulator1']
    commands?.write(LOG_HEADER)
    const result = await run((system) => ({
      command: commands && createLogWriter(system, (line) => commands.write(line)),
      request:
        requests &&
        ((burst, write, arrival) =>
          requests.write(lineOf(burst * burstBytes(system), write, arrival))),
    }))
    whole = true
    return result
  } finally {
    for (const file of files) file.close(whole)
  }
}

// The readers of all files but networks, each with a sample and with files that are far past its limits.
import { Readable } from 'node:stream'
import { gzipSync } from 'node:zlib'
import { stringify } from 'yaml'
import { decode } from '../../src/main/project/format'
import { decodeText } from '../../src/sim/base/text'
import { parseYaml } from '../../src/sim/base/yaml'
import { readAccelerator } from '../../src/sim/chip/accelerator-file'
import { LOG_HEADER, readCommandLog } from '../../src/sim/dram/logs/command-log'
import { readDramConfig } from '../../src/sim/dram/config-file'
import { expandRuns } from '../../src/sim/experiment/expand'
import { schemeIn } from '../../src/sim/experiment/scheme-file'
import { parseSpec } from '../../src/sim/experiment/spec'
import { readMapFile } from '../../src/sim/mapping/map-file'
import { readNpy } from '../../src/sim/workload/sparsity/npy'
import { scanTrace } from '../../src/sim/workload/trace/trace'
import { chunksOf, DDR4 } from './dram'
import { gemm, networkOf } from './model'
import { npyOf } from './npy'
import { sourceOf } from './onnx'
import { SCALESIM_CONFIG } from './samples'

const MIB = 2 ** 20
const NETWORK = networkOf(gemm(4, 4, 4))
const text = (read) => (bytes, name) => read(decodeText(bytes, name), name, 'mine')
const SWEEP =
  'workloads: [n]\nschemes: [romanet, { name: a, planner: dasc }]\nsweep:\n  accelerator.batch: '
const HEADER =
  '{"type":"project","format":"bankwise-project","version":1,"name":"p","productVersion":""}\n'
/** Gzip files may follow each other, so a GiB takes no time to make. */
const bomb = (start, piece, mebibytes = 1024) =>
  Buffer.concat([gzipSync(start), ...Array(mebibytes).fill(gzipSync(Buffer.alloc(MIB, piece)))])

export const READERS = {
  'hardware.cfg': {
    read: text(readAccelerator),
    sample: SCALESIM_CONFIG,
    huge: [() => SCALESIM_CONFIG + '#'.repeat(5 * MIB)],
  },
  'hardware.yaml': {
    read: text(readAccelerator),
    sample: 'preset: default\nclockMHz: 500\nbuffers: { inputKiB: 8 } # small\n',
    huge: [() => `array: ${'['.repeat(MIB)}`],
  },
  'device.yaml': {
    read: text(readDramConfig),
    sample: stringify({ ...DDR4, description: undefined }),
    huge: [() => `supplies: [${'1,'.repeat(MIB)}]`],
  },
  'device.cfg': {
    read: text(readDramConfig),
    sample: '# DDR4\nspeed = DDR4_2400R\norg = DDR4_4Gb_x8\nchannels = 1\n',
    huge: [
      () => `speed = ${'a'.repeat(3 * MIB)}\norg = b`,
      () => `[dram_structure]\n${' \n'.repeat(MIB)}`,
      () => ' \n'.repeat(MIB),
    ],
  },
  'mapping.map': {
    read: text(readMapFile),
    sample: '# Mine\nCo 6:0 = 6:0\nBa 0 = 7 11\nBa 3:1 = 10:8\nRo 14:0 = 25:11\n',
    huge: [() => 'Ro 999999999:0 = 999999999:0', () => `Ba 0 =${' 1'.repeat(MIB)}`],
  },
  'requests.trace': {
    read: (bytes, name) => scanTrace(chunksOf(bytes), name),
    sample: '0x40 READ 0\n0x80 WRITE 10\n0xfc0 READ 20\n',
    huge: [() => '1'.repeat(50 * MIB)],
  },
  'log.csv': {
    read: (bytes, name) => readCommandLog(chunksOf(bytes), name, DDR4, () => {}),
    sample: `${LOG_HEADER}1,ACT,0,0,1,2,300,\n17,RD,0,0,1,2,300,8\n`,
    huge: [() => LOG_HEADER + ','.repeat(50 * MIB)],
  },
  'mask.npy': {
    read: (bytes, name) => readNpy(sourceOf(bytes), name),
    sample: npyOf(Array(32).fill(1), [2, 4, 4]),
    huge: [() => npyOf([1], [1e6, 1e6]), () => npyOf([1], [30_000, 30_000])],
  },
  'scheme.yaml': {
    read: (bytes, name) => schemeIn(parseYaml(bytes, name), name),
    sample: 'name: my own\nplanner: { name: romanet, step: 2 } # quick\nmapping: xor\n',
    huge: [() => `planner: { name: given, layers: [${'{},'.repeat(MIB)}] }`],
  },
  'experiment.yaml': {
    read(bytes, name) {
      const file = parseYaml(bytes, name)
      file.locate(() => expandRuns(parseSpec(file.value), () => NETWORK))
    },
    sample: `name: A sweep of the batch\n${SWEEP}{ from: 1, to: 2, step: 1 }\n`,
    huge: [
      () => `${SWEEP}{ from: 1, to: 1e15, step: 1 }`,
      () => `${SWEEP}&a { from: 1, to: 9000, step: 1 }\n  dram.ranks: *a\n  dram.channels: *a`,
      () =>
        `${SWEEP}&a { from: 1, to: 9000, step: 1 }\n${Array.from({ length: 30_000 }, (_, i) => `  cpu.a${i}: {from: 1, to: 9000, step: 1}\n`).join('')}`,
    ],
  },
  'project.bankwise': {
    read: (bytes, name) => Array.fromAsync(decode(Readable.from([bytes]), name)),
    huge: [
      () => bomb(HEADER, 'a'),
      () => bomb(HEADER, '\n'),
      () => Buffer.concat([bomb(`${HEADER}[`, '[], ', 100), gzipSync('[]]\n')]),
    ],
  },
}

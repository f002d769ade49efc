// The kernel's copy of the numbers that it shares with its host. The build writes it to generated/.
import { CHUNK_BITS } from '../../mapping/decoder'
import { BATCH_SIZE } from '../../workload/trace/batch'
import { COMMAND_NAMES } from '../standards/commands'
import {
  BANK_COMMAND_COUNT,
  BANK_COUNT_WORDS,
  COUNT_WORDS,
  DELAY_WORDS,
  KERNEL_POLICIES,
  MAX_RANK_BANKS,
  PLACE_BANK_SHIFT,
  SETTING_WORDS,
} from './layout'

type Constant = readonly [name: string, value: number]

function listByteOffsets(words: Record<string, number>, wordBytes: number): Constant[] {
  return Object.entries(words).map(([name, word]) => [name, word * wordBytes])
}

/** Returns the source of an AssemblyScript module. Its offsets are in bytes. */
export function writeAssemblyConstants(): string {
  const constants: Constant[] = [
    ...COMMAND_NAMES.map((name, command): Constant => [name, command]),
    ...[...KERNEL_POLICIES.scheduler].map(([name, code]): Constant => [
      name.toUpperCase().replaceAll('-', '_'),
      code,
    ]),
    ...listByteOffsets(SETTING_WORDS, Int32Array.BYTES_PER_ELEMENT),
    ...listByteOffsets(COUNT_WORDS, BigInt64Array.BYTES_PER_ELEMENT),
    ...listByteOffsets(BANK_COUNT_WORDS, BigInt64Array.BYTES_PER_ELEMENT),
    ...listByteOffsets(DELAY_WORDS, Int32Array.BYTES_PER_ELEMENT),
    ...Object.entries({
      BANK_COMMAND_COUNT,
      BATCH_SIZE,
      CHUNK_BITS,
      MAX_RANK_BANKS,
      PLACE_BANK_SHIFT,
    }),
    ['COMMAND_COUNT', COMMAND_NAMES.length],
  ]
  return [
    '// Written by the build from src/sim/dram/kernel/assembly-constants.ts. Do not edit.',
    ...constants.map(([name, value]) => `export const ${name} = ${value}`),
    '',
  ].join('\n')
}

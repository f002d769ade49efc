import { gzipSync } from 'node:zlib'
import { expect, test } from 'vitest'
import { recogniseFile } from '../../src/renderer/library/recognise'
import { buildChip, buildDevice, ONE_LAYER, TRACE } from '../support/content'

test.each([
  ['experiment', 'workloads: [alexnet]\naccelerator:\n  preset: default\n  buffers: {}\n'],
  ['experiment', `${'# A long comment on speed = 2.\n'.repeat(500)}schemes: [rbc]\n`],
  ['experiment', JSON.stringify({ workloads: 'a', dram: { device: buildDevice('a', 1) } })],
  ['experiment', 'accelerator:\n  array: {rows: 8\nworkloads: ['],
  ['accelerator', 'preset: default\nclockMHz: 750'],
  ['accelerator', JSON.stringify(buildChip('a', 1))],
  ['accelerator', '[general]\nrun_name = a\n[architecture_presets]\nArrayHeight: 8\n'],
  ['device', JSON.stringify(buildDevice('a', 1), null, 2)],
  ['device', '[dram_structure]\nprotocol = DDR4\n'],
  ['scheme', 'preset: romanet\nmapping: rbc\n'],
  ['network', `# Its preset: none.\n${ONE_LAYER}`],
  ['network', '[net]\nwidth=8\n'],
  ['trace', TRACE],
  ['trace', gzipSync(TRACE)],
  ['project', gzipSync('{"type":"project","format":"bankwise-project"}\n')],
  ['mask', Buffer.from('\x93NUMPY\x01\x00', 'latin1')],
  [undefined, 'Layer name, IFMAP Height\nc1, 8\n'],
  [undefined, ''],
])('a file is recognised by its content: %s %#', async (kind, content) => {
  expect(await recogniseFile(new File([content], 'file.txt'))).toBe(kind)
})

import autooptPreset from '../../../resources/accelerators/autoopt.yaml?raw'
import dascPreset from '../../../resources/accelerators/dasc.yaml?raw'
import deepoptPreset from '../../../resources/accelerators/deepopt.yaml?raw'
import defaultPreset from '../../../resources/accelerators/default.yaml?raw'
import rollingPreset from '../../../resources/accelerators/rolling.yaml?raw'
import romanetPreset from '../../../resources/accelerators/romanet.yaml?raw'
import type { z } from 'zod'
import { atField } from '../base/errors'
import { about } from '../base/form'
import { sum } from '../base/math'
import { Registry } from '../base/registry'
import {
  choice,
  fields,
  listOf,
  overlay,
  positiveNumber,
  text,
  validate,
  wholeNumber,
} from '../base/schema'
import { parseYaml } from '../base/yaml'
import { type Tensor, TENSORS } from '../workload/tensor'

export const DATAFLOWS = ['weight-stationary', 'output-stationary'] as const
export type Dataflow = (typeof DATAFLOWS)[number]

const side = wholeNumber(1, 65_536)
const capacity = positiveNumber(2 ** 24)
const width = wholeNumber(1, 128)

export const ACCELERATOR = fields({
  name: text().default('custom'),
  description: text(2000).default('A custom accelerator.'),
  array: fields({
    rows: about(side, 'Array rows', 'Rows of multipliers.'),
    columns: about(side, 'Array columns', 'Columns of multipliers.'),
    dataflows: about(
      listOf(choice(DATAFLOWS), DATAFLOWS.length).default([...DATAFLOWS]),
      'Dataflows',
      'Those that a planner may choose among.',
    ),
  }),
  clockMHz: about(positiveNumber(1e6), 'Clock', 'Of the array and its buffers.', 'MHz'),
  batch: about(wholeNumber(1, 65_536).default(1), 'Batch', 'Images in one run.'),
  buffers: fields({
    inputKiB: about(capacity, 'Input buffer', 'SRAM for input maps.', 'KiB'),
    weightKiB: about(capacity, 'Weight buffer', 'SRAM for weights.', 'KiB'),
    outputKiB: about(capacity, 'Output buffer', 'SRAM for partial sums.', 'KiB'),
    bankKiB: about(
      capacity.default(32),
      'SRAM bank',
      'The unit of a new split. It sets the energy per bit.',
      'KiB',
    ),
    subBlocks: about(
      wholeNumber(1, 1024).optional(),
      'Sub-blocks',
      "In each of autoopt's rows; 8 if left out.",
    ),
  }),
  bits: fields({
    input: about(width, 'Input width', 'Of one activation.', 'bits'),
    weight: about(width, 'Weight width', 'Of one weight.', 'bits'),
    output: about(width, 'Output width', 'Of one finished output.', 'bits'),
    partialSum: about(width, 'Partial-sum width', 'Of one unfinished sum.', 'bits'),
  }),
  energy: fields({
    sramPjPerBit: about(
      positiveNumber(1e6).optional(),
      'SRAM energy per bit',
      "If left out, by the bank's size.",
      'pJ',
    ),
    macPj: about(
      positiveNumber(1e6).optional(),
      'Energy per MAC',
      'If left out, by the widths.',
      'pJ',
    ),
  }).default({}),
  /** What each of its runs should say, such as what an import assumed. */
  notes: listOf(text(2000), 16).optional(),
})

export type Preset = z.infer<typeof ACCELERATOR>
export type Accelerator = Omit<Preset, 'description'>

/** The bits of one element of each tensor, and of a partial sum. */
export type Widths = Accelerator['bits']

export const ACCELERATORS = new Registry(
  'accelerator',
  [defaultPreset, romanetPreset, dascPreset, deepoptPreset, rollingPreset, autooptPreset].map(
    (source) => validate(ACCELERATOR, parseYaml(source, 'preset').value),
  ),
)

/** A `preset` with any fields replaced. Without one, all the required fields must be given. */
export function resolveAccelerator(
  { preset, ...given }: Record<string, unknown>,
  presets = ACCELERATORS,
): Accelerator {
  const base =
    preset === undefined ? {} : atField(['preset'], () => presets.get(validate(text(), preset)))
  const { description, ...accelerator } = validate(ACCELERATOR, overlay(base, given))
  return accelerator
}

export function bufferBytes(accelerator: Accelerator, tensor: Tensor): number {
  return Math.floor(accelerator.buffers[`${tensor}KiB`] * 1024)
}

export function sramBytes(accelerator: Accelerator): number {
  return sum(TENSORS.map((tensor) => bufferBytes(accelerator, tensor)))
}

/** The parts into which a method with row-wise buffers cuts each row. */
export function countSubBlocks({ buffers }: Accelerator): number {
  return buffers.subBlocks ?? 8
}

import { CITATIONS } from '../../citations'
import { reportCommonModel } from '../../../study/common-model'
import { cell, mergeFindings, type Section, type Study } from '../../../study/study'
import { reportBuffers, checkRealValues } from './cycles'
import { ACCELERATOR, CHIP, loadStudyWorkloads } from './setup'
import { reportLayers, reportTotals } from './traffic'

/** The paper's post-layout areas, which are inputs here. */
const MM2 = { singlePort: 0.061, twoPort: 0.122, chip: 2.21 }

function reportArea(): Section {
  const tops = (2 * CHIP.lanes * CHIP.elements * ACCELERATOR.clockMHz) / 1e6
  const added = CHIP.banks * (MM2.twoPort - MM2.singlePort)
  const rows = [
    ['Peak throughput (TOPS)', 'chip.throughput', tops, 4],
    ['Throughput for the area (TOPS/mm²)', 'chip.area-efficiency', tops / MM2.chip, 3],
    [
      'Area of a macro saved by one port (%)',
      'sram.area-reduction',
      100 * (1 - MM2.singlePort / MM2.twoPort),
      1,
    ],
    [
      'Area of the chip saved by one port (%)',
      'chip.area-reduction',
      (100 * added) / (MM2.chip + added),
      1,
    ],
  ] as const
  const table = {
    name: 'area',
    title: "Arithmetic on the paper's areas and clock",
    header: ['Quantity', 'Value'],
    rows: rows.map(([label, claim, value, decimals]) => [label, cell(value, decimals, claim)]),
  }
  return {
    values: Object.fromEntries(rows.map(([, claim, value]) => [claim, value])),
    tables: [table],
  }
}

const PING_PONG = { name: 'ping-pong', preset: 'rolling', doubleBuffer: true }

export const rolling: Study = {
  name: 'rolling',
  description:
    'A split of the banks for each layer, and single-port banks refilled as rings, cycle by cycle.',
  citation: CITATIONS.rolling,
  takesTraces: false,
  experiments: () => [
    {
      name: 'buffers',
      spec: { workloads: ['vit-small'], accelerator: 'rolling', schemes: ['rolling', PING_PONG] },
    },
  ],
  conclude(runs) {
    const all = loadStudyWorkloads()
    return mergeFindings(
      [
        reportTotals(all),
        ...all.map(reportLayers),
        reportBuffers(all),
        checkRealValues(),
        reportArea(),
        reportCommonModel(
          'The whole network on the common model and DDR4',
          ['rolling', PING_PONG.name],
          runs.buffers,
        ),
      ],
      [
        "The paper's two ranges are totals of a network against different baselines. Which baseline gives which end is inferred, so all five are shown.",
        'Traffic is reads alone, of the 13 convolutions of VGG-16 and of the layers with MACs of ViT-Small.',
        "The paper's formulas load a block or a slice again even where it is the only one. The claims keep that; the last column of the totals does not.",
        'Both networks are bound by the array, so the rolling refresh saves area and traffic, and hardly any time.',
        "The timeline packs the channels of a kernel's taps together, where the banks pad each tap to a word. Most of its difference comes from that, in first layers of 3 channels.",
        'Power and accuracy are quoted, and never derived.',
      ],
    )
  },
}

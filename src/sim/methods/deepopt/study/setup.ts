import { validate } from '../../../base/schema'
import type { Design } from '../hardware-search/grid'
import { SEARCH_SETTINGS, type SearchSettings } from '../hardware-search/settings'
import type { FcEnergy } from '../model/layer'
import { NETWORKS as BUNDLED } from '../../../workload/bundled'
import type { Network } from '../../../workload/network'

export const NETWORKS = ['alexnet', 'vgg16', 'googlenet', 'squeezenet11', 'resnet50']

/** Loads a bundled network. The authors' ResNet-50 is the variant that strides on its 1 x 1 layers. */
export function loadStudyNetwork(name: string): Network {
  return BUNDLED.get(name === 'resnet50' ? 'resnet50-v1' : name).load()
}

export function buildSearchSettings(
  fcEnergy: FcEnergy,
  bits: Partial<SearchSettings['bits']> = {},
): SearchSettings {
  return validate(SEARCH_SETTINGS, { fcEnergy, bits })
}

export interface Point {
  readonly design: Design
  readonly bits?: Partial<SearchSettings['bits']>
}

const H1 = { rows: 16, columns: 32, weightKiB: 64, inputKiB: 32, outputKiB: 32 }

export const POINTS = {
  table3: { design: { rows: 32, columns: 64, weightKiB: 16, inputKiB: 32, outputKiB: 8 } },
  figure9b: {
    design: { rows: 64, columns: 32, weightKiB: 64, inputKiB: 32, outputKiB: 8 },
    bits: { weight: 16, input: 16 },
  },
  h1: { design: H1 },
  h2: { design: { ...H1, outputKiB: 8 }, bits: { weight: 4 } },
} satisfies Record<string, Point>

/** The layers of GoogleNet in Fig. 7, by the authors' numbers. */
export const FIGURE_7_LAYERS = {
  L2: 'conv2_reduce',
  L14: '3b/5x5',
  L36: '4d/1x1',
  L48: '5a/1x1',
  L20: '4a/5x5',
  L10: '3b/3x3_reduce',
}

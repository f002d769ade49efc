import { createRequire } from 'node:module'
import type { Style } from '../../shared/figure/options'

export interface Font {
  readonly name: string
  /** For an SVG, which only names its fonts. The fallbacks have the same metrics. */
  readonly family: string
  readonly path: string
}

const { resolve } = createRequire(import.meta.url)

export const FONTS: Record<Style, Font> = {
  ieee: {
    name: 'Tinos',
    family: 'Tinos, Times New Roman, Liberation Serif, serif',
    path: resolve('@expo-google-fonts/tinos/400Regular/Tinos_400Regular.ttf'),
  },
  acm: {
    name: 'Arimo',
    family: 'Arimo, Arial, Liberation Sans, sans-serif',
    path: resolve('@expo-google-fonts/arimo/400Regular/Arimo_400Regular.ttf'),
  },
}

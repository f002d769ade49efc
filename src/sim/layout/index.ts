import type { Part } from '../base/part'
import { Registry } from '../base/registry'
import type { Layout } from './layout'
import { partition } from './partition'
import { rows } from './rows'
import { dasc, drmap, drmaps } from './sparse'
import { tile } from './tile'

export const LAYOUTS = new Registry<Part<Layout>>('layout', [
  tile,
  partition,
  dasc,
  drmaps,
  drmap,
  rows,
])

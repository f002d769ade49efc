import type { Part } from '../base/part'
import { Registry } from '../base/registry'
import type { Layout } from '../layout/layout'
import { partition } from './nnamc/layout'
import { rows } from './rolling/layout'
import { dasc, drmap, drmaps } from './dasc/layout'
import { tile } from '../layout/tile'

export const LAYOUTS = new Registry<Part<Layout>>('layout', [
  tile,
  partition,
  dasc,
  drmaps,
  drmap,
  rows,
])

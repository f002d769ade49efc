import type { Part } from '../../base/part'
import { Registry } from '../../base/registry'
import { autoopt } from './autoopt'
import { dasc, drmap } from './dasc'
import { deepopt } from './deepopt'
import type { Planner } from './problem'
import { rolling } from './rolling'
import { romanet } from './romanet'
import { smartshuttle, smartshuttleSearched } from './smartshuttle'

export const PLANNERS = new Registry<Part<Planner>>('planner', [
  romanet,
  smartshuttle,
  smartshuttleSearched,
  dasc,
  drmap,
  deepopt,
  rolling,
  autoopt,
])

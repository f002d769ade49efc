import type { Part } from '../../base/part'
import { Registry } from '../../base/registry'
import { autoopt } from './autoopt'
import { best } from './best'
import { dasc, drmap } from './dasc'
import { deepopt } from './deepopt'
import { given } from './given'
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
  best,
  given,
])

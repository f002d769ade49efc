import type { Part } from '../base/part'
import { Registry } from '../base/registry'
import { autoopt } from './autoopt/planner'
import { best } from './best'
import { dasc, drmap } from './dasc/planner'
import { deepopt } from './deepopt/planner'
import { given } from '../plan/planning/given'
import type { Planner } from '../plan/planning/problem'
import { rolling } from './rolling/planner'
import { romanet } from './romanet/planner'
import { smartshuttle, smartshuttleSearched } from './romanet/smartshuttle'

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

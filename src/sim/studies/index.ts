import { Registry } from '../base/registry'
import { autoopt } from './autoopt'
import { dasc } from './dasc'
import { deepopt } from './deepopt'
import { dream } from './dream'
import { nnamc } from './nnamc'
import { rolling } from './rolling'
import { romanet } from './romanet'
import type { Study } from './study'

export const STUDIES = new Registry<Study>('study', [
  dream,
  nnamc,
  romanet,
  dasc,
  deepopt,
  rolling,
  autoopt,
])

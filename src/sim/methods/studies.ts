import { Registry } from '../base/registry'
import { autoopt } from './autoopt/study'
import { dasc } from './dasc/study'
import { deepopt } from './deepopt/study'
import { dream } from './dream/study'
import { nnamc } from './nnamc/study'
import { rolling } from './rolling/study'
import { romanet } from './romanet/study'
import type { Study } from '../study/study'

export const STUDIES = new Registry<Study>('study', [
  dream,
  nnamc,
  romanet,
  dasc,
  deepopt,
  rolling,
  autoopt,
])

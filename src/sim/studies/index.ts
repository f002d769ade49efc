import { Registry } from '../base/registry'
import { dasc } from './dasc'
import { deepopt } from './deepopt'
import { dream } from './dream'
import { nnamc } from './nnamc'
import { romanet } from './romanet'
import type { Study } from './study'

export const STUDIES = new Registry<Study>('study', [dream, nnamc, romanet, dasc, deepopt])

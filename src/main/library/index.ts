// What `import ... from 'bankwise'` gives. Programs depend on every name here.

export type { Experiment, PartChoice, Range, Scheme } from './experiment'
export {
  type FileOptions,
  loadWorkload,
  type Run,
  runExperiment,
  streamExperiment,
} from './experiments'
export { InputError } from '../../sim/base/errors'
export { catalog } from '../api/catalog'
export { summarize } from '../../sim/workload/summary'
export type { LayerResult, RunResult } from '../../sim/run/result'
export { MODEL_VERSION } from '../../sim/run/model-version'
export type { MetricName, Metrics } from '../../sim/run/metrics'
export type { RunSettings } from '../../sim/experiment/expand'
export type { Accelerator, Dataflow } from '../../sim/chip/accelerator'
export type { Layer, Network } from '../../sim/workload/network'
export type { Workload } from '../../sim/workload/workload'

export {
  defineLayout,
  defineMapping,
  definePlanner,
  type Definition,
  type Plugin,
  register,
} from '../../sim/experiment/plugins'
export { choice, flag, positiveNumber, wholeNumber } from '../../sim/base/schema'

export { countCompute, nestOf, RoutedPlacement, validatePlan } from './model'
export { countTraffic, elementsMoved, type Traffic } from '../../sim/plan/counter'
export type { Nest } from '../../sim/plan/nest'
export type { Loop, Plan, Tile, Tiling } from '../../sim/plan/plan'
export { type PlanLayer as Planner, type Problem, UNIT_TILE } from '../../sim/plan/planning/problem'
export { leastTraffic } from '../../sim/plan/planning/selection'
export { type Step, type Transfer, walk } from '../../sim/plan/walker'

export type { Layout, Placement } from '../../sim/layout/layout'
export { ELEMENT_ORDERS } from '../../sim/layout/orders'
export type { StoredTensor, Storer } from '../../sim/layout/routed'
export { tiledStorer } from '../../sim/layout/tile'

export { fieldOrder } from '../../sim/mapping/field-order'
export type { Mapping } from '../../sim/mapping/mapping'
export { type BitMatrix, type FieldWidths, placeAt } from '../../sim/mapping/matrix'

import { z } from 'zod'
import { DEFINITION, type Definition } from '../../shared/api/saved'
import { type KnownExperiment, upgradeExperimentNames } from '../../shared/api/named-experiments'
import { defineStoredType, type Upgrade } from './restore'
import { findFault } from './shapes'

/** Gives the experiments that these runs belong to. */
export type ExperimentFinder = (runs: readonly string[]) => readonly KnownExperiment[]

const isObject = (value: unknown): value is object => typeof value === 'object' && value !== null

/** The path of the first field that parsing filled in, if there is one. */
function findDefaulted(given: unknown, parsed: unknown): string[] | undefined {
  if (given === undefined && parsed !== undefined) return []
  if (!isObject(given) || !isObject(parsed)) return undefined
  for (const [key, field] of Object.entries(parsed)) {
    const path = findDefaulted(Reflect.get(given, key), field)
    if (path) return [key, ...path]
  }
  return undefined
}

/** The API's own schema, from which the type is derived. What was stored has passed it, and so needs none of its defaults. */
const COMPLETE_DEFINITION = z.unknown().transform((given, context): Definition => {
  const result = DEFINITION.safeParse(given)
  if (!result.success) {
    context.addIssue({ code: 'custom', ...findFault(result.error) })
    return z.NEVER
  }
  const path = findDefaulted(given, result.data)
  if (path) context.addIssue({ code: 'custom', path, message: 'Missing.' })
  return result.data
})

function isDefinition(value: unknown): value is Definition {
  return COMPLETE_DEFINITION.safeParse(value).success
}

/** Version 1 calls an experiment "name (id)", which a rename or a copy breaks. Version 2 refers to it by id. */
export const REFER_TO_EXPERIMENTS_BY_ID: Upgrade<ExperimentFinder> = {
  fileFormat: 3,
  apply: (value, findExperiments) =>
    isDefinition(value) ? upgradeExperimentNames(value, findExperiments) : value,
}

/** What a saved view or figure shows. */
export const STORED_DEFINITION = defineStoredType('view or figure', COMPLETE_DEFINITION, [
  REFER_TO_EXPERIMENTS_BY_ID,
])

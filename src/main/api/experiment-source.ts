import { writeExperimentYaml } from '../../shared/text/experiment-yaml'
import { InputError } from '../../sim/base/errors'
import { parseYaml } from '../../sim/base/yaml'
import {
  HARDWARE_WORDS,
  isReference,
  isSameName,
  withHardwareNames,
} from '../../sim/experiment/hardware-names'
import { type ExperimentSpec, parseSpec } from '../../sim/experiment/spec'
import { MODEL_VERSION } from '../../sim/run/model-version'
import { hashValue } from '../store/hash'
import type { Store } from '../store/store'
import { type Pin, referToVersion } from '../store/versions'
import { IMPORTED } from './workloads'

/** Says what has become of a pinned version in the library. It is nothing if the library still has it. */
function describeChange(store: Store, { kind, reference }: Pin): string | undefined {
  const had = store.versions.find(kind, reference)!
  const namesake = store[kind].find(had.name)
  if (namesake && referToVersion(namesake) === reference) return undefined
  const what = `${HARDWARE_WORDS[kind]} "${had.name}"`
  const kept = `${reference} is the one that this experiment had`
  const renamed = store[kind]
    .own()
    .find((item) => referToVersion({ ...item, name: had.name }) === reference)
  if (renamed) return `The ${what} is now called "${renamed.name}" in the library. ${kept}.`
  if (!namesake) return `The ${what} is not in the library any more. ${kept}.`
  return `The library's ${what} has been edited or replaced. ${kept}; choose "${namesake.name}" for the library's.`
}

function describeUnlistedWorkloads(store: Store, { workloads }: ExperimentSpec): string[] {
  const listed = new Set(store.workloads.imported().map(({ hash }) => hash))
  const named = workloads.join().matchAll(new RegExp(`${IMPORTED}([\\da-f]{64})`, 'g'))
  return [...new Set([...named].map(([, hash]) => hash!))]
    .filter((hash) => !listed.has(hash) && store.workloads.has(hash))
    .map((hash) => store.workloads.get(hash))
    .map(
      ({ kind, name }) =>
        `The ${kind} "${name}" is not in the library any more. This is the one that the experiment had.`,
    )
}

/** Says where the stored text is not what ran: it named files, or flags changed it. */
function describeRewriting(source: string | undefined, spec: ExperimentSpec): string[] {
  if (source === undefined) return []
  try {
    const said = new Map(Object.entries(parseSpec(parseYaml(source, 'experiment').value)))
    const ran = new Map(Object.entries(spec))
    const fields = [...new Set([...said.keys(), ...ran.keys()])].filter(
      (key) => key !== 'name' && hashValue([said.get(key)]) !== hashValue([ran.get(key)]),
    )
    if (fields.length === 0) return []
    return [
      `The text named files, or was changed as it was run. What ran is written in its place, under: ${fields.join(', ')}.`,
    ]
  } catch (error) {
    if (!(error instanceof InputError)) throw error
    return ['The stored text is no experiment, so this one was written from what ran.']
  }
}

function describeOtherModels(store: Store, id: string): string[] {
  const others = store.runs.listModelVersions(id).filter((version) => version !== MODEL_VERSION)
  if (others.length === 0) return []
  return [
    `Its results are from version ${others.join(' and ')} of the model. This is version ${MODEL_VERSION}, so the same settings may give other numbers.`,
  ]
}

/** An experiment in which a name that no longer stands for what it had is a reference to that version. */
export function pinSpec(
  store: Store,
  id: string,
): { exact: ExperimentSpec; changes: string[]; pinned: string[] } {
  const spec = store.experiments.spec(id)
  const outdated = store.versions.listPins(id).flatMap((pin) => {
    const note = describeChange(store, pin)
    return note === undefined ? [] : { ...pin, note }
  })
  const exact = withHardwareNames(spec, ({ kind, name }) => {
    const pin = outdated.find((each) => each.kind === kind && isSameName(each.name, name))
    return pin && !isReference(name) ? pin.reference : name
  })
  return {
    exact,
    changes: [...new Set(outdated.map(({ note }) => note))],
    pinned: [...new Set(outdated.map(({ reference }) => reference))],
  }
}

/** YAML that repeats an experiment exactly, with the comments of its stored text, and notes on what has changed since. */
export function buildSourceToRepeat(
  store: Store,
  id: string,
): { yaml: string; notes: string[]; pinned: string[] } {
  const spec = store.experiments.spec(id)
  const source = store.experiments.source(id)
  const { exact, changes, pinned } = pinSpec(store, id)
  return {
    yaml: writeExperimentYaml(exact, source),
    pinned,
    notes: [
      ...changes,
      ...describeUnlistedWorkloads(store, spec),
      ...describeRewriting(source, spec),
      ...describeOtherModels(store, id),
    ],
  }
}

import { FieldError, InputError } from '../../sim/base/errors'
import { parseYaml } from '../../sim/base/yaml'
import { type ExperimentSpec, withField, withoutSwept } from '../../sim/experiment/spec'

export interface Override {
  readonly path: string
  readonly value: unknown
}

/** Reads `--set PATH=VALUE`. The value is YAML, so lists and fields work too. */
export function parseOverride(
  text: string,
  flag = '--set',
  example = 'accelerator.buffers.inputKiB=32',
): Override {
  const [, path, value] = /^\s*([^=]+?)\s*=(.*\S.*)$/s.exec(text) ?? []
  if (!path || !value) {
    throw new InputError(`${flag} ${text}: Expected PATH=VALUE, as in ${example}.`)
  }
  return { path, value: parseYaml(value, `${flag} ${path}`).value }
}

/** A path that is set is no longer swept. */
export function withOverrides(
  spec: ExperimentSpec,
  overrides: readonly Override[],
): ExperimentSpec {
  return overrides.reduce(
    (current, { path, value }) => withField(withoutSwept(current, path), path, value),
    spec,
  )
}

/** Reports a fault in an overridden field at its flag, and not at the file. */
export function blamingOverrides(error: unknown, overrides: readonly Override[]): unknown {
  if (!(error instanceof FieldError)) return error
  const blamed = overrides.findLast(({ path }) => error.concerns(path))
  return blamed ? new InputError(`--set ${blamed.path}: ${error.problem}`) : error
}

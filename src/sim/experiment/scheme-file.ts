import { isRecord, validate } from '../base/schema'
import type { YamlFile } from '../base/yaml'
import { resolveScheme, SCHEME_SPEC, type SchemeSpec } from './schemes'

/** A file that holds one scheme, as an export of plans does. A fault is reported with its line. */
export function schemeIn(file: YamlFile, defaultName: string): SchemeSpec {
  return file.locate(() => {
    const scheme = validate(
      SCHEME_SPEC,
      isRecord(file.value) ? { name: defaultName, ...file.value } : file.value,
    )
    resolveScheme(scheme)
    return scheme
  })
}

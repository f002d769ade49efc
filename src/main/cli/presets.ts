import { Registry } from '../../sim/base/registry'
import { ACCELERATORS } from '../../sim/chip/accelerator'

/** The bundled accelerators and the saved ones, for a command that otherwise needs no data folder. */
export async function allPresets(outDir: string): Promise<typeof ACCELERATORS> {
  const { withApi } = await import('./client')
  const { accelerators } = await withApi({ outDir }, (api) => api.catalog())
  return new Registry(ACCELERATORS.kind, accelerators)
}

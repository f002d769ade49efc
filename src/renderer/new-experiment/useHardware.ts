import { useQuery } from '@tanstack/react-query'
import type { Catalog } from '../../shared/records/records'
import type { Entry } from '../../sim/base/registry'
import type { Accelerator } from '../../sim/chip/accelerator'
import { DEFAULT_DEVICE } from '../../sim/dram/standards/device'
import type { RunSettings } from '../../sim/experiment/expand'
import { api } from '../api'
import { type Draft, entryNamed } from './draft'

/** Asks the server for an accelerator or device that the catalog does not list, such as an earlier version. */
function useUnlisted(
  field: 'preset' | 'device',
  name: unknown,
  isListed: boolean,
): Pick<RunSettings, 'accelerator' | 'dram'> | undefined {
  return useQuery({
    queryKey: ['catalog', field, name],
    queryFn: () => api.drafts.hardware({ [field]: name }),
    enabled: !isListed && typeof name === 'string',
  }).data
}

/** The accelerator whose values hold where the draft gives none, under the draft's name for it. */
export function usePreset(catalog: Catalog, draft: Draft): (Accelerator & Entry) | undefined {
  const name = draft.accelerator.preset ?? 'default'
  const listed = entryNamed(catalog.accelerators, name)
  const unlisted = useUnlisted('preset', name, listed !== undefined)?.accelerator
  if (listed || !unlisted || typeof name !== 'string') return listed
  const { rows, columns } = unlisted.array
  const description = `A stored version of ${unlisted.name}, with a ${rows} x ${columns} array. The fields show its values.`
  return { ...unlisted, name, description }
}

/** The device that the draft names. */
export function useDevice(catalog: Catalog, draft: Draft): Entry | undefined {
  const name = draft.dram.device ?? DEFAULT_DEVICE
  const listed = entryNamed(catalog.devices, name)
  const unlisted = useUnlisted('device', name, listed !== undefined)?.dram.device
  if (listed || !unlisted || typeof name !== 'string') return listed
  if (typeof unlisted === 'string') return entryNamed(catalog.devices, unlisted)
  const description = `A stored version of ${unlisted.name}: ${unlisted.standard}, with a clock period of ${unlisted.tCkNs} ns.`
  return { name, description }
}

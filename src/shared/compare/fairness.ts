import type { Arrangement } from './arrange'
import { TOTAL_SRAM, valueOf } from './facets'

/** What schemes must share. They may split the SRAM anew, so only its total counts. */
const SHARED =
  /^(accelerator\.(array|bits|batch|clockMHz|energy|buffers\.bankKiB)|dram\.(?!engine|maxRequests)|cpu\.|density|isolate|totalSramKiB|modelVersion|\w+Content)/

/** A warning for each setting that differs between series where it should not. */
export function unfairness({ by, facets, cases }: Arrangement): string[] {
  const meant = (path: string): boolean =>
    path === by.path ||
    (path === TOTAL_SRAM && by.path.startsWith('accelerator.buffers')) ||
    (path === 'workloadContent' && /^(workload|density|isolate)/.test(by.path))
  return facets
    .filter(({ path }) => SHARED.test(path) && !meant(path))
    .flatMap(({ path, label }) => {
      const odd = cases.find(
        ({ entries }) =>
          new Set([...entries.values()].map((entry) => valueOf(entry, path))).size > 1,
      )
      if (!odd) return []
      const values = [...odd.entries]
        .slice(0, 6)
        .map(([series, entry]) => `${valueOf(entry, path)} for ${series}`)
      return `${label} is ${values.join(', ')}${cases.length > 1 ? `, in ${odd.label}` : ''}.`
    })
}

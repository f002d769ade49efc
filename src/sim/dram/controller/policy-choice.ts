import { z } from 'zod'
import type { Entry, Registry } from '../../base/registry'
import { choice } from '../../base/schema'

/**
 * The schema of a setting that names a policy. It asks the registry each time, so a policy that is
 * added later is accepted too, and a form offers it.
 */
export function policyChoice(registry: Registry<Entry>): z.ZodType<string> {
  return z
    .unknown()
    .transform((value, context) => {
      const policy = typeof value === 'string' ? registry.find(value) : undefined
      if (policy) return policy.name
      for (const { message } of choice(registry.names).safeParse(value).error?.issues ?? [])
        context.addIssue({ code: 'custom', message })
      return z.NEVER
    })
    .meta({
      type: 'string',
      get enum() {
        return registry.names
      },
    })
}

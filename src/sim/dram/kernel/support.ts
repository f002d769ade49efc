import type { DramSystem } from '../system'
import { KERNEL_POLICIES } from './layout'

type PolicyKind = keyof typeof KERNEL_POLICIES

const KIND_NAMES: Record<PolicyKind, string> = {
  scheduler: 'scheduler',
  pagePolicy: 'page policy',
  refreshPolicy: 'refresh policy',
}

/** The system's policies that the kernel does not implement, in words. */
function listMissingPolicies(system: DramSystem): string[] {
  return (Object.keys(KIND_NAMES) as PolicyKind[])
    .filter((kind) => !KERNEL_POLICIES[kind].has(system[kind]))
    .map((kind) => `the ${KIND_NAMES[kind]} ${system[kind]}`)
}

/** Whether the system runs on the kernel. If not, it runs on the stepper. */
export function usesKernel(system: DramSystem): boolean {
  return system.engine === 'fast' && listMissingPolicies(system).length === 0
}

/** A note for a run that asks for the fast engine and gets the stepper. Other runs have none. */
export function describeEngine(system: DramSystem): string[] {
  if (system.engine !== 'fast' || usesKernel(system)) return []
  return [
    `The fast engine does not implement ${listMissingPolicies(system).join(' or ')}, so the run used the slower reference stepper.`,
  ]
}

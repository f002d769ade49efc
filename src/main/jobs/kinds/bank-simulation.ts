import type { Accelerator } from '../../../sim/chip/accelerator'
import { type BankRequest, buildBankReport } from '../../../sim/methods/rolling/explain/bank-report'
import { bindPlans } from '../../../sim/plan/bind'
import type { Plan } from '../../../sim/plan/plan'
import type { Network } from '../../../sim/workload/network'
import { defineJob } from '../job'

interface BankSimulationInput {
  readonly network: Network
  readonly plans: readonly Plan[]
  readonly accelerator: Accelerator
  /** The index of the layer to simulate. */
  readonly layer: number
  readonly request: BankRequest
}

/** Simulates the SRAM banks during one layer of a finished run, cycle by cycle. */
export const BANK_SIMULATION = defineJob({
  name: 'bank-simulation',
  work: ({ network, plans, accelerator, layer, request }: BankSimulationInput) =>
    buildBankReport(bindPlans(network, plans, accelerator)[layer]!, accelerator, request),
})

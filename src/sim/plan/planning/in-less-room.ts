import { ceilDiv, sum } from '../../base/math'
import { type Accelerator, bufferBytes } from '../../chip/accelerator'
import { perTensor, type Tensor, TENSORS } from '../../workload/tensor'
import { isResident, type Nest, countBlockOutputs } from '../nest'
import { type BufferUse, OPERANDS, type Plan, TILES_HELD } from '../plan'
import { type PlanLayer, Problem } from './problem'
import { mapBytes, residentBytes, roomNeeded } from '../room'
import { countSplitUnits, unitsTaken } from '../split'
import { validatePlan } from '../validator'

/**
 * Shares banks among tensors: one each, and the rest in proportion to the accelerator's buffer
 * sizes.
 */
function shareOut(
  banks: number,
  tensors: readonly Tensor[],
  accelerator: Accelerator,
): Record<Tensor, number> {
  const shares = { input: 0, weight: 0, output: 0 }
  let spare = banks - tensors.length
  tensors.forEach((tensor, at) => {
    const all = sum(tensors.slice(at).map((each) => bufferBytes(accelerator, each)))
    const extra = Math.round((spare * bufferBytes(accelerator, tensor)) / all)
    shares[tensor] = 1 + extra
    spare -= extra
  })
  return shares
}

/**
 * Marks the buffers of the tensors that are on chip as resident, in a plan that did not know of
 * them.
 */
function withResidents(nest: Nest, { kept, ...plan }: Plan, accelerator: Accelerator): Plan {
  const keeping = OPERANDS.filter((operand) => kept?.[operand] && !isResident(nest, operand))
  const buffers = perTensor((tensor): BufferUse =>
    isResident(nest, tensor)
      ? {
          buffering: 'resident',
          roomBytes: roomNeeded(nest, plan, tensor, 'resident', accelerator),
        }
      : plan.buffers[tensor],
  )
  return {
    ...plan,
    ...(keeping.length > 0 && {
      kept: Object.fromEntries(keeping.map((operand) => [operand, kept![operand]])),
    }),
    buffers,
    split: { unit: 'bank' },
  }
}

/** Lets any planner plan a layer in the banks that resident feature maps leave free. */
export function planInLessRoom(given: Problem, planLayer: PlanLayer): Plan | null {
  const { nest, accelerator, buffering } = given
  const { count, bytes } = countSplitUnits(accelerator, 'bank')
  const wholeBytes = perTensor((tensor) => {
    if (!isResident(nest, tensor)) return 0
    if (tensor === 'output') return mapBytes(countBlockOutputs(nest.extents), nest.bits)
    return residentBytes(nest, tensor)
  })
  const buffers = perTensor((tensor): BufferUse => ({
    buffering: isResident(nest, tensor) ? 'resident' : buffering,
    roomBytes: wholeBytes[tensor],
  }))
  const free = count - sum(Object.values(unitsTaken(nest, { buffers }, bytes)))
  const moving = TENSORS.filter(
    (tensor) => !isResident(nest, tensor) && (nest.weighted || tensor !== 'weight'),
  )
  // Beside a resident output, only unfinished sums need banks.
  const attempts = moving.includes('output') ? [moving] : [moving, [...moving, 'output' as const]]
  for (const tensors of attempts) {
    if (free < tensors.length) break
    const shares = shareOut(free, tensors, accelerator)
    const kib = (tensor: Tensor): number =>
      tensor !== 'output' && isResident(nest, tensor)
        ? ceilDiv(TILES_HELD[buffering] * Math.max(wholeBytes.input, wholeBytes.weight), 1024)
        : (shares[tensor] * bytes) / 1024
    const sizes = { inputKiB: kib('input'), weightKiB: kib('weight'), outputKiB: kib('output') }
    const problem = new Problem(
      { ...nest, onChip: { ...nest.onChip, held: [] } },
      { ...accelerator, buffers: { ...accelerator.buffers, ...sizes } },
      buffering,
      given.storedBits,
      given.link,
      free * bytes,
    )
    const own = planLayer(problem)
    const plan = own && withResidents(nest, own, accelerator)
    if (plan && validatePlan(nest, plan, accelerator).length === 0) return plan
  }
  return null
}

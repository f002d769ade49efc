import { Text } from '@mantine/core'
import { skipToken, useQuery, type UseQueryResult } from '@tanstack/react-query'
import { type ReactNode, useMemo } from 'react'
import { type PairedLayer, pairLayers } from '../../../shared/compare/pair-layers'
import type { Run } from '../../../shared/records/records'
import type { PlanView } from '../../../sim/explain/plan'
import { api } from '../../api'
import { Choose } from '../../components/Choose'
import { Problem } from '../../components/Problem'
import { PlanPairTable } from './PlanPairTable'

export interface Side {
  readonly experiment: string
  /** With its layers. */
  readonly run: Run
  readonly name: string
}

interface Props {
  readonly sides: readonly [Side, Side]
  /** The runs that these are compared among. If their batches differ, time and energy are per image. */
  readonly among: readonly Run[]
  /** The key of a pair. Without one that these runs have, the first layer of both is shown. */
  readonly layer: string | undefined
  readonly onLayer: (key: string | undefined) => void
}

function usePlan({ experiment, run }: Side, layer: number | null): UseQueryResult<PlanView> {
  return useQuery({
    queryKey: ['plan', run.id, layer],
    queryFn:
      layer === null ? skipToken : () => api.experiments.plan({ experiment, run: run.id, layer }),
    staleTime: Infinity,
  })
}

function isInBoth({ indices }: PairedLayer): boolean {
  return !indices.includes(null)
}

function labelPair(pair: PairedLayer): string {
  if (isInBoth(pair)) return pair.label
  return `${pair.label} (${pair.indices[0] === null ? 'right' : 'left'} only)`
}

/** One layer's plans under two runs. The layers are paired by name, as the runs may have different ones. */
export function PlanPair({ sides, among, layer, onLayer }: Props): ReactNode {
  const [left, right] = sides
  const pairs = useMemo(
    () => pairLayers([left.run.layers, right.run.layers]),
    [left.run.layers, right.run.layers],
  )
  const pair = pairs.find(({ key }) => key === layer) ?? pairs.find(isInBoth) ?? pairs[0]!
  const [leftIndex = null, rightIndex = null] = pair.indices
  const plans = [usePlan(left, leftIndex), usePlan(right, rightIndex)]
  const columns = sides.map(({ name, run }, side) => ({
    name,
    run,
    metrics: run.layers[pair.indices[side] ?? -1]?.metrics,
    view: plans[side]!.data,
  }))
  const alone = pairs.filter((each) => !isInBoth(each)).length
  return (
    <>
      <Choose
        size="sm"
        w={360}
        label="Layer"
        options={pairs.map((each) => ({ value: each.key, label: labelPair(each) }))}
        value={pair.key}
        onChange={onLayer}
      />
      {alone > 0 && (
        <Text size="sm" c="var(--caution)">
          {`Layers are paired by name. In one run only: ${alone} of ${pairs.length}.`}
        </Text>
      )}
      <Problem error={plans[0]!.error ?? plans[1]!.error} />
      {columns.every(({ metrics, view }) => !metrics || view) && (
        <PlanPairTable columns={columns} among={among} />
      )}
    </>
  )
}

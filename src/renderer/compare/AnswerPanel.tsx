import { Button, List, Text } from '@mantine/core'
import { useMutation } from '@tanstack/react-query'
import { type ReactNode, useMemo } from 'react'
import { useLocation } from 'wouter'
import { findAnswer } from '../../shared/compare/answer'
import type { Arrangement } from '../../shared/compare/arrange'
import { toRanges } from '../../shared/compare/ranges'
import type { Row } from '../../shared/compare/row'
import { writeExperimentYaml } from '../../shared/text/experiment-yaml'
import { withAllTuned } from '../../sim/experiment/spec'
import { api } from '../api'
import { Panel } from '../components/Panel'
import { Problem } from '../components/Problem'
import { Warnings } from '../components/Warnings'
import { refresh } from '../queries'

interface Props {
  readonly projectId: string
  readonly arrangement: Arrangement
  /** Finished or not. */
  readonly rows: readonly Row[]
  /** The chart's metric. */
  readonly metric: string
  /** The choices that the tuned comparison is to open with, by their keys in `useKept`. */
  readonly kept: object | undefined
}

/**
 * Runs each of these experiments again, tuned, on the hardware that it had. Returns the address of the
 * new runs, beside those that need no tuning.
 */
async function runTuned(
  projectId: string,
  untuned: readonly string[],
  rows: readonly Row[],
  isOneExperiment: boolean,
): Promise<string> {
  const ids = rows
    .filter(({ origin }) => !untuned.includes(origin.experiment.id))
    .map(({ id }) => id)
  for (const experiment of untuned) {
    const { name } = await api.experiments.summary({ experiment })
    const { yaml } = await api.experiments.source({ experiment })
    const { spec } = await api.experiments.read({ fileName: name, yaml })
    const tuned = { ...withAllTuned(spec), name: `${name.slice(0, 190)} (tuned)` }
    const made = await api.experiments.create({
      projectId,
      spec: tuned,
      source: writeExperimentYaml(tuned, yaml),
    })
    if (isOneExperiment) return `/experiments/${made.id}`
    ids.push(...(await api.experiments.progress({ experiment: made.id })).map(({ id }) => id))
  }
  return `/projects/${projectId}/compare/${toRanges(ids)}`
}

/** Who wins, by how much, and what qualifies that. */
export function AnswerPanel({ projectId, arrangement, rows, metric, kept }: Props): ReactNode {
  const { findings, warnings, switches } = useMemo(
    () => findAnswer(arrangement, rows, metric),
    [arrangement, rows, metric],
  )
  const [location, navigate] = useLocation()
  const tune = useMutation({
    mutationFn: (untuned: readonly string[]) =>
      runTuned(projectId, untuned, rows, location.startsWith('/experiments/')),
    onSuccess: (address) => refresh().then(() => navigate(address, { state: kept })),
  })
  const [first, ...others] = findings
  const qualifiers = [...warnings, ...(switches ? [switches.text] : [])]
  if (!first && qualifiers.length === 0) return null
  return (
    <Panel title="The answer">
      {first && (
        <Text fw={600} className="wraps">
          {first.text}
        </Text>
      )}
      {others.length > 0 && (
        <List size="sm" className="wraps">
          {others.map(({ metric: name, text }) => (
            <List.Item key={name}>{text}</List.Item>
          ))}
        </List>
      )}
      <Warnings title="What qualifies it" warnings={qualifiers}>
        {switches && switches.untuned.length > 0 && (
          <Button
            size="xs"
            mt="xs"
            variant="default"
            title="Runs a copy of the experiment, in which each scheme has its best setting"
            loading={tune.isPending}
            onClick={() => tune.mutate(switches.untuned)}
          >
            Tune them all
          </Button>
        )}
      </Warnings>
      <Problem error={tune.error} />
    </Panel>
  )
}

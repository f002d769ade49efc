import { useHotkeys } from '@mantine/hooks'
import { useMutation } from '@tanstack/react-query'
import { useRef } from 'react'
import { useLocation } from 'wouter'
import { labelFacet } from '../../shared/compare/labels'
import { InputError } from '../../sim/base/errors'
import { grouped } from '../../sim/base/math'
import type { ExperimentSpec } from '../../sim/experiment/spec'
import { api } from '../api'
import { DRAFT_FILE, parseFault, useVerdict, type Verdict } from '../components/useVerdict'
import { refresh } from '../queries'
import { draftIn, findSplitNumber } from './draft'
import type { DraftState } from './draft-document'
import { AMBIGUOUS_LIST, isAmbiguous } from './numbers'
import type { OpenDraft } from './open-draft'

interface Running {
  /** The run count, or the fault. */
  readonly verdict: Verdict
  /** What the user must do before Run is possible. */
  readonly missing: string | undefined
  readonly isPending: boolean
  readonly start: () => void
}

async function readDraft(yaml: string): Promise<{ spec: ExperimentSpec; runCount: number }> {
  const split = findSplitNumber(yaml)
  if (split) throw new InputError(`${DRAFT_FILE}:${split.line}: ${split.fault}`)
  const [path] =
    Object.entries(draftIn(yaml)?.sweep ?? {}).find(([, values]) => isAmbiguous(values)) ?? []
  if (path) throw new InputError(`Values of ${labelFacet(path)}: ${AMBIGUOUS_LIST}`)
  return api.experiments.read({ fileName: DRAFT_FILE, yaml })
}

async function countRuns(yaml: string): Promise<string> {
  return `Runs: ${grouped((await readDraft(yaml)).runCount)}`
}

function findMissing({ draft, broken }: DraftState): string | undefined {
  if (broken) return undefined
  if (draft.workloads.length === 0) return 'Choose a workload first'
  return draft.schemes.length === 0 ? 'Choose a scheme first' : undefined
}

/** A list that is still empty is no mistake, and the header asks for it. Any other fault shows. */
function isOnlyEmpty({ fault = '' }: Verdict): boolean {
  return /^(workloads|schemes): (Missing\.|Expected a list .* found \[\]\.$)|^draft\.yaml is empty/.test(
    fault,
  )
}

/** Checks a draft, and runs it on a click or Ctrl+Enter. `waiting` says what is not in the text yet. */
export function useRun(
  { id, document, saver }: OpenDraft,
  state: DraftState,
  waiting: string | undefined,
): Running {
  const [, navigate] = useLocation()
  const checked = useVerdict(state.text, countRuns)
  // A second click can come before React has disabled the button.
  const isStarted = useRef(false)
  const run = useMutation({
    async mutationFn(source: string) {
      const { spec } = await readDraft(source)
      const experiment = await api.experiments.create({ projectId: id.projectId, spec, source })
      // The experiment exists now, so a draft that stays behind is no reason to report a failure.
      await saver.remove(source).catch(() => undefined)
      void refresh()
      return experiment
    },
    onError: () => void (isStarted.current = false),
  })
  const start = (): void => {
    const now = document.read()
    if (isStarted.current || waiting || findMissing(now)) return
    isStarted.current = true
    run.mutate(now.text, { onSuccess: (made) => navigate(`/experiments/${made.id}`) })
  }
  // A dialog, such as the network's editor, has edits that are not in the draft yet.
  const startByKey = (): void => {
    if (!window.document.querySelector('[aria-modal=true]')) start()
  }
  useHotkeys([['mod+Enter', startByKey]], [], true)
  const refusal = run.error && run.variables === state.text ? parseFault(run.error) : undefined
  return {
    verdict: refusal ?? (isOnlyEmpty(checked) ? {} : checked),
    missing: waiting ?? findMissing(state),
    isPending: run.isPending || run.isSuccess,
    start,
  }
}

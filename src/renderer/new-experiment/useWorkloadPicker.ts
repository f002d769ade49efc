import { useMutation } from '@tanstack/react-query'
import { useRef, useState } from 'react'
import { useLocation } from 'wouter'
import { textIn } from '../files'
import { completeSizes, type TypedSizes } from '../network/DimensionFields'
import { useImportedWorkloads } from '../queries'
import type { Action, Change, Draft } from './draft'
import { type Choice, openFiles, READING_FILE } from './import-file'
import { recogniseFile } from '../library/recognise'
import { openExperimentFile } from './open-file'

/** A dropped file, with what is fixed when it is imported: its open sizes, and whether its zeros are read. */
export interface Import {
  readonly fileName: string
  readonly choice: Choice
  readonly sizes: TypedSizes
  readonly zeros: boolean
}

export interface WorkloadPicker {
  /** The workload that its panel shows: the draft's last, or `null` while the panel waits for one more. */
  readonly workload: string | null
  /** The draft's other workloads. */
  readonly others: readonly string[]
  /** The file that waits for its sizes, or else the one that `workload` was just made from. */
  readonly file: Import | undefined
  /** What a file waits for. Until then the draft keeps the workload that it has, and cannot run. */
  readonly waiting: string | undefined
  readonly isPending: boolean
  readonly error: Error | null
  /** Replaces the workload that is shown. */
  readonly set: (action: Action, workload: string) => void
  readonly remove: (action: Action, index: number) => void
  /** Keeps the workloads chosen so far, and waits for one more. */
  readonly addAnother: () => void
  readonly drop: (files: File[]) => void
  /** Holds a file whose sizes are being typed. */
  readonly hold: (file: Import | undefined) => void
  /** Imports a file if it has all its sizes, and else holds it. */
  readonly apply: (file: Import) => void
  /** Opens an edited copy of the workload. Unlike `drop`, it leaves a fault to its caller. */
  readonly openEdited: (file: File) => Promise<void>
}

/** Puts names and files into a draft's workloads. The draft changes only once a file has been read. */
export function useWorkloadPicker(projectId: string, draft: Draft, change: Change): WorkloadPicker {
  const [, navigate] = useLocation()
  const imported = useImportedWorkloads()
  const [made, setMade] = useState<ReadonlyMap<string, Import>>(new Map())
  // What the panel waits for holds only as long as the draft's workloads stay the same.
  const listed = JSON.stringify(draft.workloads)
  const [wait, setWait] = useState<{ listed: string; adding: boolean; held?: Import | undefined }>()
  if (wait && wait.listed !== listed) setWait(undefined)
  const { adding = false, held } = wait ?? {}
  const hold = (file: Import | undefined): void => setWait({ listed, adding, held: file })
  // Counts the user's choices, so that a slow file does not replace a later one.
  const choices = useRef(0)
  const set = (action: Action, workload: string): void => {
    choices.current++
    change(action, ({ workloads }) => ({
      workloads: [...(adding ? workloads : workloads.slice(0, -1)), workload],
    }))
    setWait(undefined)
  }
  const load = async (file: Import, turn: number): Promise<void> => {
    const { choice, fileName, zeros } = file
    const sizes = completeSizes(choice.open, file.sizes)
    if (!sizes) return hold(file)
    const workload = await ((zeros && choice.withZeros) || choice.sized)(sizes)
    await imported.refetch()
    setMade((before) => new Map(before).set(workload, file))
    if (turn === choices.current) set({ what: `chose the workload ${fileName}` }, workload)
  }
  const open = async (files: File[]): Promise<void> => {
    const turn = ++choices.current
    const fileName = files.map(({ name }) => name).join(' + ')
    await load({ fileName, choice: await openFiles(files), sizes: {}, zeros: false }, turn)
  }
  const drop = async (files: File[]): Promise<void> => {
    if (files.length !== 1 || (await recogniseFile(files[0]!)) !== 'experiment') return open(files)
    navigate(await openExperimentFile(projectId, await textIn(files[0]!)))
  }
  const reading = useMutation({
    mutationKey: READING_FILE,
    mutationFn: (work: () => Promise<void>) => work(),
  })
  const workload = adding ? null : (draft.workloads.at(-1) ?? null)
  return {
    workload,
    others: adding ? draft.workloads : draft.workloads.slice(0, -1),
    file: held ?? made.get(workload ?? ''),
    waiting: held && `Enter the sizes of ${held.fileName} first`,
    isPending: reading.isPending,
    error: reading.error,
    set(action, chosen) {
      reading.reset()
      set(action, chosen)
    },
    remove: (action, index) =>
      change(action, ({ workloads }) => ({ workloads: workloads.toSpliced(index, 1) })),
    addAnother: () => setWait({ listed, adding: true }),
    drop: (files) => reading.mutate(() => drop(files)),
    hold(file) {
      choices.current++
      hold(file)
    },
    apply(file) {
      hold(file)
      reading.mutate(() => load(file, ++choices.current))
    },
    openEdited: (file) => open([file]),
  }
}

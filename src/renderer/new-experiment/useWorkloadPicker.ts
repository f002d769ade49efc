import { useMutation } from '@tanstack/react-query'
import { useState } from 'react'
import type { Catalog } from '../../shared/records/records'
import type { Dimensions } from '../../sim/workload/network'
import { withDimensions } from '../../sim/workload/options'
import { type Choice, openFiles } from './import-file'

/** What the user adds to a chosen network: its open dimensions, and whether to read its real zeros. */
interface Sizing {
  readonly given: Dimensions
  readonly zeros: boolean
}

const PLAIN: Sizing = { given: {}, zeros: false }

interface WorkloadPicker {
  readonly choice: Choice | undefined
  /** A React key that changes with each choice. */
  readonly choiceKey: number
  readonly sizing: Sizing
  readonly isPending: boolean
  readonly error: Error | null
  readonly select: (name: string) => void
  readonly drop: (files: File[]) => void
  readonly resize: (choice: Choice, sizing: Sizing) => void
  /** Opens an edited copy of the workload. Unlike `drop`, it leaves a fault to its caller. */
  readonly openEdited: (file: File) => Promise<void>
  readonly clear: () => void
}

/** Turns a name or some files into a workload, and calls `onChange` once all its sizes are known. */
export function useWorkloadPicker(
  catalog: Catalog,
  refetchImported: () => Promise<unknown>,
  onChange: (workload: string | null) => void,
): WorkloadPicker {
  // Each choice gets a new number, so that its fields start afresh.
  const [[choice, number], setChoice] = useState<[Choice | undefined, number]>([undefined, 0])
  const [sizing, setSizing] = useState(PLAIN)
  const size = async (chosen: Choice, wanted: Sizing): Promise<void> => {
    setSizing(wanted)
    const read = (wanted.zeros && chosen.withZeros) || chosen.sized
    const sized = await read(wanted.given)
    await refetchImported()
    onChange(sized)
  }
  const choose = async (chosen: Choice): Promise<void> => {
    setChoice([chosen, number + 1])
    setSizing(PLAIN)
    if (!Object.values(chosen.open).includes(null)) await size(chosen, PLAIN)
  }
  const change = useMutation({
    mutationFn: (work: () => Promise<void>) => work(),
    // Otherwise Run could quietly use the workload that was chosen before.
    onMutate: () => onChange(null),
  })
  const clear = (): void => setChoice([undefined, number])
  const select = (name: string): void => {
    const open = catalog.networks.find((network) => network.name === name)?.dimensions ?? {}
    change.mutate(() => choose({ open, sized: (given) => withDimensions(name, given) }))
  }
  const drop = (files: File[]): void => {
    clear()
    change.mutate(async () => choose(await openFiles(files)))
  }
  return {
    choice,
    choiceKey: number,
    sizing,
    isPending: change.isPending,
    error: change.error,
    select,
    drop,
    resize: (chosen, wanted) => change.mutate(() => size(chosen, wanted)),
    openEdited: async (file) => choose(await openFiles([file])),
    clear,
  }
}

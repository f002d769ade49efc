/** Something that is wrong in a data folder. */
export interface Finding {
  readonly kind: 'integrity' | 'value' | 'reference' | 'trace' | 'lock'
  readonly problem: string
  /** What the repair does or, if there is none, what the user can do. */
  readonly remedy: string
  /** `repairable` where it only looked. A `warning` is no fault of the store, such as a trace that has moved. */
  readonly status: 'repaired' | 'repairable' | 'unrepaired' | 'warning'
}

export const UNUSED_LABELS = {
  results: 'Unused results',
  workloads: 'Unused workloads',
  traces: 'Unused traces',
  jobs: 'Deleted studies and searches',
  temporary: 'Abandoned uploads and temporary files',
} as const

/** Things of one kind that nothing needs. */
export interface Unused {
  readonly kind: keyof typeof UNUSED_LABELS
  readonly count: number
  readonly bytes: number
}

export const SPACE_LABELS = {
  results: 'Results of runs',
  experiments: 'Experiments, views and figures',
  workloads: 'Networks and masks',
  jobs: 'Studies and searches',
  database: 'Indexes and free space',
  traces: 'Copies of traces',
  temporary: 'Uploads and temporary files',
  backups: 'Backups',
  other: 'Other files',
} as const

/** What takes up the space of a data folder. */
export interface Space {
  readonly folder: string
  readonly totalBytes: number
  /** These add up to the total. */
  readonly parts: Readonly<Record<keyof typeof SPACE_LABELS, number>>
  /** The runs and results of each project. A result that several share counts for each. */
  readonly projects: readonly { readonly id: string; readonly bytes: number }[]
}

export interface DoctorReport {
  /** Whether no fault is left. Warnings and unused things are none. */
  readonly healthy: boolean
  readonly findings: readonly Finding[]
  /** What was removed or, where it only looked, what would be. */
  readonly unused: readonly Unused[]
  /** Why anything that may be unused was kept. */
  readonly notes: readonly string[]
  /** The copy of the database from before the repairs, if they dropped anything. */
  readonly backup: string | null
  readonly freedBytes: number
  /** `null` if the database's file is damaged. */
  readonly space: Space | null
}

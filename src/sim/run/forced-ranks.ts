/** A run of a comparison, with the fewest ranks that hold its tensors where that is known. */
export interface RankNeed {
  readonly scheme: string
  readonly need: number | null
}

/**
 * Says that a run got more ranks than it needs, because another scheme of its comparison needs
 * them.
 */
export interface ForcedRanks {
  readonly ranks: number
  /** The ranks that it would have had alone. */
  readonly alone: number
  readonly neededBy: readonly string[]
}

export function findForcedRanks(
  ranks: number | undefined,
  alone: number,
  comparison: readonly RankNeed[],
): ForcedRanks | null {
  if (ranks === undefined || alone >= ranks) return null
  const neededBy = comparison.filter(({ need }) => need === ranks).map(({ scheme }) => scheme)
  return { ranks, alone, neededBy }
}

/** The run's notes, after a warning of any ranks that were forced on it. */
export function withRanksWarning(notes: readonly string[], forced: ForcedRanks | null): string[] {
  if (!forced) return [...notes]
  const { ranks, alone, neededBy } = forced
  const who = `${neededBy.join(', ') || 'another scheme'} ${neededBy.length > 1 ? 'need' : 'needs'}`
  return [
    `Warning: It runs on ${ranks} ranks because ${who} them, and the schemes of a comparison share one DRAM. Alone it would run on ${alone}, with less background and refresh energy. Set dram.ranks to choose the number.`,
    ...notes,
  ]
}

import type { Box } from '../plan/boxes'
import { countTiles, type Cut, tileAt } from './access'
import { type RequestRuns, RunCollector } from './requests'

/** A layer's way to one of its tensors. */
export interface Route {
  readonly cut: Cut
  /** Where that is known without locating the tiles. */
  readonly burstsPerPass?: (() => number) | undefined
  locate(box: Box, into: RunCollector): void
}

const RUNS = new RunCollector()

/** Locates at most `samples` evenly spaced tiles. Returns how many tiles each stands for. */
export function sample(
  route: Route,
  samples: number,
  take: (runs: RequestRuns, bursts: number) => void,
): number {
  const { grid, tensor } = route.cut
  const tiles = countTiles(grid)
  const taken = Math.min(tiles, samples)
  for (let index = 0; index < taken; index++) {
    RUNS.begin(tensor === 'output')
    route.locate(tileAt(grid, Math.floor((index + 0.5) * (tiles / taken))), RUNS)
    take(RUNS, RUNS.finish())
  }
  return tiles / taken
}

/** The bursts of all tiles, from a sample of them. */
export function burstsOver(route: Route, samples: number): number {
  let total = 0
  const scale = sample(route, samples, (_, bursts) => (total += bursts))
  return total * scale
}

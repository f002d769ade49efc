import type { Database } from 'better-sqlite3'
import { chooseSchemeNumber, isLookFree } from '../../shared/figure/palette'
import { BUNDLED_SCHEMES } from '../../sim/experiment/schemes'

const PROJECT_OF_EXPERIMENT = '(SELECT project_id FROM experiments WHERE experiments.id = ?)'

/** The numbers that pick the looks of the user's own schemes. Each project has its own. */
export class StyleStore {
  constructor(private readonly db: Database) {}

  /** Gives a scheme a number in an experiment's project, unless it has one. It gets `wanted` if no other has that. */
  assign(experimentId: string, scheme: string, wanted?: number | null): void {
    if (BUNDLED_SCHEMES.includes(scheme) || this.find(experimentId, scheme) !== undefined) return
    const taken = this.listTaken(experimentId)
    const number = wanted && !taken.includes(wanted) ? wanted : chooseSchemeNumber(taken)
    this.db
      .prepare(`INSERT INTO scheme_styles VALUES (${PROJECT_OF_EXPERIMENT}, ?, ?)`)
      .run(experimentId, scheme, number)
  }

  /** Gives a new project all the styles of another. */
  copyProject(from: string, to: string): void {
    this.db
      .prepare(
        'INSERT INTO scheme_styles SELECT ?, name, number FROM scheme_styles WHERE project_id = ?',
      )
      .run(to, from)
  }

  /** The schemes of an experiment take their looks to its copy, where those mean nothing else in that project. */
  copyExperiment(from: string, to: string): void {
    const schemes = this.db
      .prepare<[string], string>(
        'SELECT scheme FROM runs WHERE experiment_id = ? GROUP BY scheme ORDER BY min(id)',
      )
      .pluck()
      .all(from)
    const taken = this.listTaken(to)
    for (const scheme of schemes) {
      const number = this.find(from, scheme)
      if (number !== undefined && isLookFree(number, taken)) this.assign(to, scheme, number)
    }
    for (const scheme of schemes) this.assign(to, scheme)
  }

  private find(experimentId: string, scheme: string): number | undefined {
    return this.db
      .prepare<[string, string], number>(
        `SELECT number FROM scheme_styles WHERE project_id = ${PROJECT_OF_EXPERIMENT} AND name = ?`,
      )
      .pluck()
      .get(experimentId, scheme)
  }

  private listTaken(experimentId: string): number[] {
    return this.db
      .prepare<[string], number>(
        `SELECT number FROM scheme_styles WHERE project_id = ${PROJECT_OF_EXPERIMENT}`,
      )
      .pluck()
      .all(experimentId)
  }
}

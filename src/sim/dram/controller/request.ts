/** A read or a write of one burst, which waits in a channel's controller. */
export interface Request {
  readonly write: boolean
  /** Banks are numbered through the channel's ranks and groups. */
  readonly bank: number
  readonly row: number
  readonly column: number
  /** The cycle in which the controller accepted it. */
  readonly acceptedAt: number
}

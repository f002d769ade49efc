import type { z } from 'zod'
import { fields, wholeNumber } from '../../base/schema'

const cycles = wholeNumber(1, 2 ** 16)
const optional = wholeNumber(0, 2 ** 16).optional()

/** JEDEC's timings in clock cycles, with those that few standards tell apart filled in. */
export const TIMINGS = fields({
  /** The cycles that a burst holds the bus. */
  BL: cycles,
  CL: cycles,
  CWL: cycles,
  RCD: cycles,
  RP: cycles,
  RAS: cycles,
  RTP: cycles,
  WR: cycles,
  CCD_S: cycles,
  CCD_L: cycles,
  RRD_S: cycles,
  RRD_L: cycles,
  WTR_S: cycles,
  WTR_L: cycles,
  FAW: cycles,
  RFC: cycles,
  REFI: wholeNumber(256, 2 ** 24),
  RC: optional,
  /** The gap between the bursts of two ranks. */
  RTRS: optional,
  RCD_WR: optional,
  /** tRP after a precharge of all banks. */
  RPab: optional,
  PPD: optional,
  CCD_S_WR: optional,
  CCD_L_WR: optional,
  /** LPDDR5: the cycles that a burst holds its bank group. */
  BL_max: optional,
  DQSCK: optional,
}).transform((t) => ({
  ...t,
  RC: Math.max(t.RC ?? 0, t.RAS + t.RP),
  RTRS: t.RTRS ?? 2,
  RCD_WR: t.RCD_WR ?? t.RCD,
  RPab: t.RPab ?? t.RP,
  PPD: t.PPD ?? 0,
  CCD_S_WR: t.CCD_S_WR ?? t.CCD_S,
  CCD_L_WR: t.CCD_L_WR ?? t.CCD_L,
  BL_max: t.BL_max ?? t.BL,
  DQSCK: t.DQSCK ?? 0,
}))

export type Timings = z.infer<typeof TIMINGS>

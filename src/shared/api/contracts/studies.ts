import { oc, type } from '@orpc/contract'
import { z } from 'zod'
import type { StudyBars, StudyPoints } from '../../../sim/study/study'
import { FIGURE_OPTIONS } from '../../figure/options'
import { JOB_OPTIONS } from '../jobs'
import type { StudyResults } from '../../records/records'

export const STUDIES_CONTRACT = {
  studies: {
    /** Redoes a paper's evaluation. `traces` are imported workloads. Answers once the study is done. */
    run: oc
      .input(JOB_OPTIONS.extend({ study: z.string(), traces: z.array(z.string()) }))
      .output(type<StudyResults>()),
    /** One of a study's figures as a file. */
    figure: oc
      .input(z.object({ figure: z.custom<StudyBars | StudyPoints>(), options: FIGURE_OPTIONS }))
      .output(type<Blob>()),
  },
}

import { STUDIES } from '../../../sim/methods/studies'
import { buildStudyReport } from '../../../sim/study/report'
import type { StudyRuns } from '../../../sim/study/study'
import { defineJob } from '../job'

/** Works out a study's claims, tables and figures from its runs. A paper's own model may take long. */
export const STUDY_REPORT = defineJob({
  name: 'study-report',
  work({ name, runs }: { name: string; runs: StudyRuns }) {
    const study = STUDIES.get(name)
    return buildStudyReport(study, study.conclude(runs))
  },
})

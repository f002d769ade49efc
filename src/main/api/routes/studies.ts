import { buildStudyFigure } from '../../../shared/figure/of-study'
import { api } from '../context'
import { loadExporter } from '../exporter'
import { runStudy } from '../studies'

export const STUDIES_ROUTES = {
  studies: {
    run: api.studies.run.handler(({ context, input }) => runStudy(context, input)),
    figure: api.studies.figure.handler(async ({ input: { figure, options } }) =>
      (await loadExporter()).exportFigure(buildStudyFigure(figure), figure.title, options),
    ),
  },
}

import { api } from '../context'
import {
  loadBankReport,
  exportPerfetto,
  exportPrograms,
  loadBankSplit,
  loadTimeline,
} from '../on-chip'

export const ON_CHIP_ROUTES = {
  onChip: {
    timeline: api.onChip.timeline.handler(({ context, input }) => loadTimeline(context, input)),
    perfetto: api.onChip.perfetto.handler(({ context, input }) => exportPerfetto(context, input)),
    split: api.onChip.split.handler(({ context, input }) => loadBankSplit(context.store, input)),
    banks: api.onChip.banks.handler(({ context, input }) => loadBankReport(context, input)),
    programs: api.onChip.programs.handler(({ context, input }) =>
      exportPrograms(context.store, input),
    ),
  },
}

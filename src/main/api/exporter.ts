import type * as Exporter from '../export/export'

/** Loads the code that writes figures. ECharts and the PDF libraries are slow to load, and most commands need neither. */
export function loadExporter(): Promise<typeof Exporter> {
  return import('../export/export')
}

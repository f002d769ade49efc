import { findCaveats, listWarnings } from '../../src/shared/compare/caveats'
import { drawPlot, tabulatePlot } from '../../src/shared/compare/draw'
import { PLOT } from '../../src/shared/compare/plot'
import { toRow } from '../../src/shared/compare/run-to-row'
import { MODEL_VERSION } from '../../src/sim/run/model-version'

let count = 0

/** A finished run in an experiment of its own, with the figure that a chart is to draw. */
export function run(scheme, workload, dramCycles, given = {}) {
  const { inputKiB = 1, weightKiB = 1, ranks = 1, batch = 1, device = 'd' } = given
  const {
    modelVersion = MODEL_VERSION,
    density,
    objective,
    fusion,
    point = {},
    layers = ['l'],
  } = given
  const metrics = { macs: 1, dramCycles, energyPj: dramCycles, latencyUs: 3 }
  return {
    id: String(++count),
    scheme,
    workload,
    status: 'done',
    schemeNumber: null,
    point,
    experiment: { id: String(count), name: 'e', density: density && { weights: density } },
    provenance: { workloadHash: `${workload}${density ?? ''}`, modelVersion },
    settings: {
      accelerator: { batch, buffers: { inputKiB, weightKiB, outputKiB: 1 } },
      dram: { device, ranks },
      scheme: {
        planner: { name: scheme },
        doubleBuffer: false,
        fusion,
        search: objective && { objective },
      },
    },
    metrics,
    layers: layers.map((name) => ({ name, kind: 'conv', metrics })),
    notes: [],
  }
}

export function chartRows(rows, fields) {
  const plot = PLOT.parse({ kind: 'bars', metric: 'dramCycles', ...fields })
  const drawing = drawPlot(tabulatePlot(rows, plot), plot)
  const caveats = findCaveats(rows, plot, drawing)
  return { ...drawing, caveats, warnings: listWarnings(caveats) }
}

export const chart = (runs, fields) => chartRows(runs.map(toRow), fields)

export const draw = (runs, fields) => chart(runs, fields).figure

export const listValues = ({ bars }) =>
  bars.map(({ values }) => values.map((value) => value && Number(value.toFixed(9))))

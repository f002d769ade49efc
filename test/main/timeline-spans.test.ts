import { expect, test } from 'vitest'
import { describeBar, timelineFigure } from '../../src/shared/figure/of-timeline'
import { buildFigureTable } from '../../src/shared/figure/table'
import { SPAN_KINDS } from '../../src/sim/explain/timeline-record'
import { buildTimelineView } from '../../src/sim/explain/timeline-view'

const SPANS = [
  ['Stall', 0, 8000],
  ['Compute', 8000, 20_000],
  ['Load inputs', 7000, 7050],
]
const RECORD = {
  batch: 4,
  layers: [{ index: 0, name: 'conv', startNs: 0, endNs: 20_000 }],
  kinds: Uint8Array.from(SPANS, ([kind]) => SPAN_KINDS.findIndex(({ name }) => name === kind)),
  layerIndices: new Int32Array(SPANS.length),
  startsNs: Float64Array.from(SPANS, ([, start]) => start),
  endsNs: Float64Array.from(SPANS, ([, , end]) => end),
}
const ZOOMED = buildTimelineView(RECORD, 20, undefined, { fromNs: 6000, toNs: 10_000 })

test('a tooltip gives the whole of a span that the view cuts, and a column its own share', () => {
  expect(ZOOMED.bars.map(describeBar)).toEqual([
    'Load inputs: 0.05000 µs of these 0.2000 µs, in spans too short to draw',
    'Stall in conv: 8.000 µs',
    'Compute in conv: 12.00 µs',
  ])
  expect(ZOOMED.totalsNs).toMatchObject({ Stall: 2000, Compute: 2000 })
})

test("an exported table has a cut span's true ends, and says what the time is for", () => {
  const { title, rows } = buildFigureTable(timelineFigure(ZOOMED))
  expect(title).toBe('Time per batch of 4 (µs)')
  expect(rows).toContainEqual(['Stall', 0, 8, 1])
  expect(rows).toContainEqual(['Compute', 8, 20, 1])
})

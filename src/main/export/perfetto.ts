import { labelPerBatch } from '../../shared/text/per-batch'
import { InputError } from '../../sim/base/errors'
import { grouped, sum } from '../../sim/base/math'
import { LANES, SPAN_KINDS, type TimelineRecord } from '../../sim/explain/timeline-record'

const MOST_EVENTS = 2e6
const THREADS = ['Layers', ...LANES]

/**
 * Perfetto takes microseconds, and drops a slice that overlaps its neighbour. Some versions round to
 * nanoseconds and some cut off; with a quarter added, both come to the same whole one.
 */
function toMicroseconds(wholeNs: number): number {
  return (wholeNs + 0.25) / 1000
}

/** Timelines in the Trace Event Format: a process for each scheme, and a thread for each lane. */
export function toPerfetto(
  timelines: readonly { scheme: string; record: TimelineRecord }[],
  layer?: number,
): Blob {
  const wanted = (index: number): boolean => index === (layer ?? index)
  const count = sum(timelines.map(({ record }) => record.layerIndices.filter(wanted).length))
  if (count > MOST_EVENTS) {
    throw new InputError(
      `The timeline has ${grouped(count)} spans; a file takes ${grouped(MOST_EVENTS)}. Choose one scheme or one layer.`,
    )
  }
  const lines: string[] = []
  const add = (event: object): void => void lines.push(JSON.stringify(event))
  timelines.forEach(({ scheme, record }, index) => {
    const pid = index + 1
    const toThreadId = (thread: string): number => pid * 10 + THREADS.indexOf(thread)
    const slice = (
      name: string,
      thread: string,
      startNs: number,
      endNs: number,
      number: number,
    ): void => {
      const start = Math.round(startNs)
      const end = Math.round(endNs)
      if (end > start && wanted(number))
        add({
          name,
          ph: 'X',
          pid,
          tid: toThreadId(thread),
          ts: toMicroseconds(start),
          dur: toMicroseconds(end - start),
          args: { layer: number + 1 },
        })
    }
    add({ name: 'process_name', ph: 'M', pid, args: { name: labelPerBatch(scheme, record.batch) } })
    for (const name of THREADS)
      add({ name: 'thread_name', ph: 'M', pid, tid: toThreadId(name), args: { name } })
    for (const each of record.layers)
      slice(each.name, 'Layers', each.startNs, each.endNs, each.index)
    record.kinds.forEach((kind, span) => {
      const { name, lane } = SPAN_KINDS[kind]!
      slice(name, lane, record.startsNs[span]!, record.endsNs[span]!, record.layerIndices[span]!)
    })
  })
  return new Blob(['{"traceEvents":[\n', lines.join(',\n'), '\n]}\n'], { type: 'application/json' })
}

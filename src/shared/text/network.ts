import { groupBy } from '../../sim/base/group-by'
import { grouped, sum } from '../../sim/base/math'
import type { LayerSummary, NetworkSummary } from '../../sim/workload/summary'
import { formatValue } from './units'

export interface LayerColumn {
  readonly label: string
  readonly help: string
  readonly numeric: boolean
  text(layer: LayerSummary): string
}

function describeShape(batch: number, { height, width, channels }: LayerSummary['input']): string {
  return [...(batch > 1 ? [batch] : []), height, width, channels].join('×')
}

function describePair([height, width]: readonly [number, number]): string {
  return height === width ? String(height) : `${height}×${width}`
}

function describeKind({ kind, kernel, stride, groups, transposed, reuse }: LayerSummary): string {
  const windowed = kind === 'conv' || kind === 'pool'
  return [
    transposed ? 'transposed conv' : kind,
    windowed && kernel.join('×'),
    windowed && describePair(stride) !== '1' && `/${describePair(stride)}`,
    reuse && groups > 1 && `g${groups}`,
  ]
    .filter(Boolean)
    .join(' ')
}

function formatRatio(value: number): string {
  return value < 10 ? String(Number(value.toFixed(1))) : grouped(value)
}

function describeBytes({ bytes }: Pick<LayerSummary, 'bytes'>): string {
  return formatValue(sum(Object.values(bytes)), 'bytes')
}

function defineColumn(
  label: string,
  help: string,
  text: LayerColumn['text'],
  numeric = true,
): LayerColumn {
  return { label, help, numeric, text }
}

/** What `inspect` and the workbench show of each layer. */
export const LAYER_COLUMNS: readonly LayerColumn[] = [
  defineColumn('Kind', 'With its kernel, /stride and groups', describeKind, false),
  defineColumn('Input', 'Height × width × channels', ({ batch, input }) =>
    describeShape(batch, input),
  ),
  defineColumn('Output', 'Height × width × channels', ({ batch, output }) =>
    describeShape(batch, output),
  ),
  defineColumn('MACs', 'Dense, taps on padding included', ({ macs }) =>
    macs ? grouped(macs) : '',
  ),
  defineColumn('Weights', 'Without biases', ({ weights }) => (weights ? grouped(weights) : '')),
  defineColumn('Bytes', 'Input, weights and output together', describeBytes),
  defineColumn('Reuse', 'MACs for each input / weight / output', ({ reuse }) =>
    reuse ? Object.values(reuse).map(formatRatio).join(' / ') : '',
  ),
]

export function layersInOrder({ layers, otherLayers }: NetworkSummary): LayerSummary[] {
  return [...layers, ...otherLayers].sort((a, b) => a.index - b.index)
}

export function listTotals(summary: NetworkSummary): [label: string, value: string][] {
  const { macs, weights, layers, otherLayers, macsPerByte, bits } = summary
  const widths =
    [...new Set(Object.values(bits))].length > 1 ? Object.values(bits).join('/') : bits.input
  return [
    ['MACs', grouped(macs)],
    ['Weights', grouped(weights)],
    [`Bytes at ${widths} bits`, describeBytes(summary)],
    ['MACs per byte', formatRatio(macsPerByte)],
    ['Layers with MACs', grouped(layers.length)],
    ['Layers without', grouped(otherLayers.length)],
  ]
}

/** For each reason, how many nodes of which operators were skipped. */
export function skippedText({ skipped }: NetworkSummary): string[] {
  return [...groupBy(skipped, ({ reason }) => reason)].map(([reason, nodes]) => {
    const counts = [...groupBy(nodes, ({ operator }) => operator)].map(
      ([operator, alike]) => `${grouped(alike.length)} ${operator}`,
    )
    return `Skipped (${reason}): ${counts.join(', ')}`
  })
}

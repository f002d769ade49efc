import { grouped } from '../../../sim/base/math'
import { NETWORKS } from '../../../sim/workload/bundled'
import { readNetwork } from '../../../sim/workload/read-network'
import { type NetworkSummary, summarize } from '../../../sim/workload/summary'
import { pathOf, readNetworkFile } from '../files'
import { type JsonFlag, print, table } from '../print'

export async function inspect(name: string, flags: JsonFlag): Promise<void> {
  const path = pathOf(name, '.', NETWORKS)
  const summary = summarize(
    path ? readNetwork(await readNetworkFile(path), path) : NETWORKS.get(name).load(),
  )
  print(flags, summary, () => describe(summary))
}

function describe({
  name,
  macs,
  weights,
  layers,
  otherLayers,
  skipped,
  notes,
}: NetworkSummary): string {
  const rows = layers.map((layer) => {
    const { height, width, channels } = layer.output
    return [
      layer.name,
      layer.kind,
      `${height} x ${width} x ${channels}`,
      grouped(layer.macs),
      grouped(layer.weights),
    ]
  })
  const operators = [...new Set(skipped.map(({ operator }) => operator))]
  return [
    table(
      [
        [name, 'Kind', 'Output', 'MACs', 'Weights'],
        ...rows,
        ['Total', '', '', grouped(macs), grouped(weights)],
      ],
      2,
    ),
    `Pooling and addition layers: ${otherLayers.length}`,
    ...(skipped.length > 0 ? [`Skipped nodes: ${skipped.length} (${operators.join(', ')})`] : []),
    ...notes.map((note) => `Note: ${note}`),
  ].join('\n')
}

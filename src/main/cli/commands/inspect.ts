import { LAYER_COLUMNS, layersInOrder, skippedText, listTotals } from '../../../shared/text/network'
import { shortLayerName } from '../../../sim/workload/names'
import { InputError } from '../../../sim/base/errors'
import { ACCELERATORS, resolveAccelerator } from '../../../sim/chip/accelerator'
import { NETWORKS } from '../../../sim/workload/bundled'
import type { Network } from '../../../sim/workload/network'
import { splitDimensions } from '../../../sim/workload/options'
import { readNetwork } from '../../../sim/workload/read-network'
import { type NetworkSummary, summarize } from '../../../sim/workload/summary'
import { writeYamlNetwork } from '../../../sim/workload/yaml/write'
import { replaceFile } from '../../files/output'
import { isTraceFile, readNetworkFile, workloadFile } from '../../files/workloads'
import { allPresets } from '../presets'
import { type JsonFlag, plain, print, table } from '../print'
import { withAcceleratorRead } from '../../files/spec'

export interface InspectFlags extends JsonFlag {
  readonly accelerator: string
  readonly out?: string
  readonly skipped?: boolean
}

export async function inspect(
  outDir: string,
  workload: string,
  flags: InspectFlags,
): Promise<void> {
  const { out } = flags
  if (out !== undefined && !/\.ya?ml$/i.test(out)) {
    throw new InputError(`--out ${out}: A network is saved as YAML. End the name in .yaml.`)
  }
  const accelerator = await withAcceleratorRead({ preset: flags.accelerator }, '.')
  const saved = 'preset' in accelerator && !ACCELERATORS.find(flags.accelerator)
  const { bits } = resolveAccelerator(accelerator, saved ? await allPresets(outDir) : ACCELERATORS)
  const { network, yaml } = await load(workload)
  if (out) {
    replaceFile(out, new TextEncoder().encode(yaml()))
    console.error(`Wrote ${out}`)
  }
  const summary = summarize(network, bits)
  print(flags, summary, () => describe(summary, flags.skipped))
}

async function load(workload: string): Promise<{ network: Network; yaml: () => string }> {
  const file = workloadFile(workload, '.')
  if (!file) {
    const { name, dimensions } = splitDimensions(workload)
    const bundled = NETWORKS.get(name)
    return { network: bundled.load(dimensions), yaml: () => bundled.yaml(dimensions) }
  }
  const { path, dimensions } = file
  if (await isTraceFile(path)) {
    throw new InputError(
      `${path} is a trace or is gzipped, and is no network. Try "bankwise dram".`,
    )
  }
  const network = readNetwork(await readNetworkFile(path), path, dimensions)
  return { network, yaml: () => writeYamlNetwork(network) }
}

function describe(summary: NetworkSummary, eachSkipped = false): string {
  const rows = layersInOrder(summary).map((layer) => [
    shortLayerName(layer.name),
    ...LAYER_COLUMNS.map((column) => column.text(layer)),
  ])
  const heading = [summary.name, ...LAYER_COLUMNS.map(({ label }) => label)]
  const skipped = eachSkipped
    ? [table(summary.skipped.map(({ name, operator, reason }) => [name, operator, reason]))]
    : skippedText(summary).map(plain)
  const remarks = [
    'Reuse is the MACs for each input / weight / output element.',
    ...skipped,
    ...summary.notes.map((note) => `Note: ${plain(note)}`),
  ]
  return [table([heading, ...rows], 2), table(listTotals(summary), 1), remarks.join('\n')].join(
    '\n\n',
  )
}

import { formatValue } from '../../shared/text/units'
import type { DramEnergyPj } from '../../sim/dram/energy/energy'

const LABELS: Record<keyof DramEnergyPj, string> = {
  total: 'Energy without I/O',
  activate: '  Activate',
  precharge: '  Precharge',
  read: '  Read',
  write: '  Write',
  refresh: '  Refresh',
  activeBackground: '  Active background',
  prechargedBackground: '  Precharged background',
  readIo: 'Read I/O',
  writeTermination: 'Write termination',
}

export function energyRows(energy: DramEnergyPj | null): string[][] {
  if (!energy) return [['Energy', 'n/a']]
  return (Object.keys(LABELS) as (keyof DramEnergyPj)[]).map((part) => [
    LABELS[part],
    formatValue(energy[part], 'pJ'),
  ])
}

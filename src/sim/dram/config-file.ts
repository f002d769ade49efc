import { inContext } from '../base/errors'
import { hasSection, type Keys, readKeys } from '../base/ini'
import { isRecord, validate } from '../base/schema'
import { parseYaml } from '../base/yaml'
import { FIELD_ABBREVIATIONS } from '../mapping/matrix'
import { DEVICE, DEVICES } from './standards/device'
import type { DramSettings } from './system'

/** The settings and the mapping that a configuration file gives. */
export interface DramConfig {
  readonly settings: Partial<DramSettings>
  /** A field order. */
  readonly mapping?: string
}

/** Reads DRAMsim3's `.ini`, Ramulator 1's `.cfg`, or a device in YAML or JSON. */
export function readDramConfig(text: string, fileName: string, name: string): DramConfig {
  if (hasSection(text, 'dram_structure')) return readDramsim3Config(readKeys(text, fileName), name)
  if (/^[ \t]*(speed|org)[ \t]*=/im.test(text)) return readRamulatorConfig(readKeys(text, fileName))
  const file = parseYaml(text, fileName)
  const { value } = file
  return {
    settings: {
      device: file.locate(() => validate(DEVICE, isRecord(value) ? { name, ...value } : value)),
    },
  }
}

/** Reads Ramulator 1's `.cfg`. It only names its presets, so the device must be one that is bundled. */
function readRamulatorConfig(keys: Keys): DramConfig {
  const name = [keys.text('speed'), keys.text('org').replace(/^[^_]*_/, '')]
    .join('-')
    .replaceAll('_', '-')
  const device = inContext(keys.fileName, () => DEVICES.get(name).name)
  return {
    settings: { device, channels: keys.optional('channels'), ranks: keys.optional('ranks') },
  }
}

const PROTOCOLS: Partial<Record<string, string>> = {
  DDR3: 'DDR3',
  DDR4: 'DDR4',
  LPDDR4: 'LPDDR4',
  HBM: 'HBM2',
  HBM2: 'HBM2',
}

function readDramsim3Config(keys: Keys, name: string): DramConfig {
  const standard =
    PROTOCOLS[keys.text('protocol').toUpperCase()] ??
    keys.refuse('protocol', `Bankwise has ${Object.keys(PROTOCOLS).join(', ')}`)
  if (keys.optional('AL')) keys.refuse('AL', 'Bankwise has no additive latency; set it to 0')
  const grouped =
    keys.number('bankgroups') > 1 &&
    !(keys.has('bankgroup_enable') && /false|no|off|0/i.test(keys.text('bankgroup_enable')))
  const banks = keys.number('bankgroups') * keys.number('banks_per_group')
  const bankGroups = grouped ? keys.number('bankgroups') : 1
  const organisation = {
    widthBits: keys.number('device_width'),
    bankGroups,
    banksPerGroup: banks / bankGroups,
    rows: keys.number('rows'),
    columns: keys.number('columns') * (standard === 'HBM2' ? 2 : 1),
    burstLength: keys.number('BL'),
  }
  const timingCycles = {
    ...Object.fromEntries(
      ['RP', 'RAS', 'WR', 'FAW', 'RFC', 'CCD_S', 'RRD_S', 'WTR_S'].map((t) => [
        t,
        keys.number(`t${t}`),
      ]),
    ),
    ...Object.fromEntries(
      ['CCD', 'RRD', 'WTR'].map((t) => [`${t}_L`, keys.number(`t${t}_${grouped ? 'L' : 'S'}`)]),
    ),
    BL: organisation.burstLength / 2,
    CL: keys.number('CL'),
    CWL: keys.number('CWL'),
    RCD: keys.number('tRCD', 'tRCDRD'),
    RCD_WR: keys.optional('tRCDWR'),
    RTP: keys.number('tRTP', 'tRTP_L'),
    REFI: keys.number('tREFI', 'REFI'),
    RTRS: keys.optional('tRTRS'),
    PPD: keys.optional('tPPD'),
  }
  const currents = ['IDD0', 'IDD2N', 'IDD3N', 'IDD4R', 'IDD4W', 'IDD5AB']
  // DRAMsim3 fills in missing currents. Here they mean that there is no energy figure.
  const supplies = ['VDD', ...currents].every((key) => keys.has(key))
    ? [
        {
          name: 'VDD',
          volts: keys.number('VDD'),
          ...Object.fromEntries(currents.map((key) => [key.replace('AB', ''), keys.number(key)])),
        },
      ]
    : []
  const note = keys.has('tREFI')
    ? undefined
    : 'REFI is read as tREFI. DRAMsim3 ignores that spelling, and refreshes every 7,800 cycles.'
  const given = {
    name,
    standard,
    tCkNs: keys.number('tCK'),
    organisation,
    timingCycles,
    supplies,
    note,
  }
  const device = inContext(keys.fileName, () => validate(DEVICE, given))

  const busBits = keys.optional('bus_width') ?? 64
  const rankMiB = (banks * organisation.rows * organisation.columns * busBits) / 8 / 2 ** 20
  const queue = keys.optional('trans_queue_size')
  const closed = keys.has('row_buf_policy') && /^close/i.test(keys.text('row_buf_policy'))
  const ranks = Math.max(1, Math.floor((keys.optional('channel_size') ?? 0) / rankMiB))
  const settings = {
    device,
    busBits,
    ranks,
    channels: keys.optional('channels'),
    readQueue: queue,
    writeQueue: queue,
  }
  return {
    settings: { ...settings, pagePolicy: closed ? 'closed' : 'open' },
    mapping: readFieldOrder(keys),
  }
}

function readFieldOrder(keys: Keys): string | undefined {
  if (!keys.has('address_mapping')) return undefined
  const pairs = keys.text('address_mapping').toLowerCase().match(/..?/g) ?? []
  if (pairs.toSorted().join() !== Object.keys(FIELD_ABBREVIATIONS).sort().join()) {
    keys.refuse('address_mapping', 'Expected ch, ra, bg, ba, ro and co, once each')
  }
  return pairs.map((pair) => FIELD_ABBREVIATIONS[pair]).join(':')
}

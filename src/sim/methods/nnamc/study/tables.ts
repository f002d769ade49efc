import { mean } from '../../../base/math'
import { cell, type StudyBars, type StudyTable } from '../../../study/study'
import { MAPPED, type Rate, type Rates, SCANNED, type Scheme, type Setting } from './rates'

export const IMAGES = [
  { height: 600, width: 800 },
  { height: 768, width: 1024 },
  { height: 960, width: 1280 },
]
export const PIXEL_BITS = [8, 16, 32]
const SETTINGS = IMAGES.flatMap((image) =>
  PIXEL_BITS.flatMap((bits) => [3, 7, 11].map((kernel) => ({ ...image, bits, kernel }))),
)
/** What the sweeps hold fixed. The paper does not say, so these are the middle values of its tables. */
const HELD: Setting = { ...IMAGES[1]!, bits: 16, kernel: 7 }
const SWEEPS: Record<string, [label: string, Partial<Setting>][]> = {
  image: [{ height: 480, width: 720 }, ...IMAGES, { height: 1080, width: 1920 }].map((image) => [
    `${image.height}x${image.width}`,
    image,
  ]),
  pixel: [4, 8, 16, 32, 64].map((bits) => [`${bits} bits`, { bits }]),
  kernel: [2, 3, 5, 7, 11].map((kernel) => [`${kernel}x${kernel}`, { kernel }]),
}
const SCHEMES = Object.keys(MAPPED) as Scheme[]
const BASELINES = SCHEMES.filter((scheme) => scheme !== 'nnamc')
const MIXES = { t2: 'mean', t3: 'pooled' } as const
const HIT_NS = 13.125
const MISS_NS = 48.125

/** The paper's latency is this formula of its hit rate, in percent. */
export function latencyNs(hitRate: number): number {
  return MISS_NS - ((MISS_NS - HIT_NS) * hitRate) / 100
}

/** The paper's tables and sweeps. `values` fills as they are made. */
export class PaperTables {
  readonly values: Record<string, number> = {}

  constructor(private readonly rates: Rates) {}

  buildTable(name: keyof typeof MIXES): StudyTable {
    const mix = MIXES[name]
    const rows = SETTINGS.map((setting) => {
      const { height, width, bits, kernel } = setting
      const cells = SCHEMES.map((scheme) => {
        const id = `${name}.${height}x${width}.${bits}b.k${kernel}.${scheme}`
        this.values[id] =
          scheme === 'brc'
            ? this.rates.mixed('brc8', setting, mix, 'openRowRate')
            : this.rates.mixed(scheme, setting, mix)
        return cell(this.values[id], 2, id)
      })
      return [`${height}x${width}, ${bits} bits, ${kernel}x${kernel}`, ...cells]
    })
    this.recordGains(name)
    return {
      name: `table-${name[1]}`,
      title: `Table ${name[1]}: pair rate (%), the three streams ${mix === 'mean' ? 'averaged' : 'pooled'}. The brc column is the open-row rate with 8 column bits`,
      header: ['Case', ...Object.values(MAPPED)],
      rows,
    }
  }

  /** Both measures, as the mean of all cases. */
  buildMeasureBars(): StudyBars {
    const columns = Object.values(MIXES).flatMap((mix) =>
      (['pairRate', 'openRowRate'] as const).map((rate) => ({ mix, rate })),
    )
    return {
      name: 'measures',
      title: "The paper's pair rate beside the true open-row rate",
      valueLabel: 'Hit rate',
      categories: columns.map(
        ({ mix, rate }) => `${rate === 'pairRate' ? 'Pair' : 'Open row'}, ${mix}`,
      ),
      series: SCHEMES.map((scheme) => ({
        name: MAPPED[scheme],
        values: columns.map(({ mix, rate }) => this.averageRate(scheme, mix, rate) / 100),
      })),
    }
  }

  /** Each stream alone, under the five baselines. */
  buildStreamTable(): StudyTable {
    const keys = { sequential: 'seq', stride: 'stride', window: '2d' }
    const percent = (scheme: Scheme, stream: (typeof SCANNED)[number]): number[] =>
      SETTINGS.map((setting) => 100 * this.rates.of(scheme, setting, stream).pairRate)
    this.values['pattern.stride.pbpi'] = mean(percent('pbpi', 'stride'))
    const rows = SCANNED.map((stream) => {
      const all = BASELINES.flatMap((scheme) => percent(scheme, stream))
      const summary = { min: Math.min(...all), max: Math.max(...all), mean: mean(all) }
      const cells = Object.entries(summary).map(([statistic, value]) => {
        const id = `pattern.${keys[stream]}.${statistic}`
        return cell((this.values[id] = value), 2, id)
      })
      return [stream, ...cells]
    })
    return {
      name: 'streams',
      title: 'Pair rate (%) of each stream alone, over the 27 cases and the five baselines',
      header: ['Stream', 'Least', 'Most', 'Mean'],
      rows,
    }
  }

  buildSweepBars(): StudyBars[] {
    return Object.entries(SWEEPS).map(([name, points]) => {
      const along = (scheme: Scheme): number[] =>
        points.map(([, change]) => this.rates.mixed(scheme, { ...HELD, ...change }, 'mean'))
      this.values[`f13.${name}`] = mean(along('nnamc')) - mean(BASELINES.flatMap(along))
      return {
        name: `sweep-${name}`,
        title: `Figure 13, by ${name} size`,
        valueLabel: 'Pair rate',
        categories: points.map(([label]) => label),
        series: SCHEMES.map((scheme) => ({
          name: MAPPED[scheme],
          values: along(scheme).map((rate) => rate / 100),
        })),
      }
    })
  }

  private averageRate(scheme: Scheme, mix: 'mean' | 'pooled', rate?: Rate): number {
    return mean(SETTINGS.map((setting) => this.rates.mixed(scheme, setting, mix, rate)))
  }

  private recordGains(name: keyof typeof MIXES): void {
    const { values } = this
    const own = this.averageRate('nnamc', MIXES[name])
    const others = BASELINES.map((scheme) => this.averageRate(scheme, MIXES[name]))
    BASELINES.forEach((scheme, index) => {
      values[`${name}.gain.${scheme}`] = own - others[index]!
      values[`${name}.latency_saved.${scheme}`] = latencyNs(others[index]!) - latencyNs(own)
    })
    const cut = (other: number): number => 100 * (1 - latencyNs(own) / latencyNs(other))
    values[`${name}.gain.mean`] = own - mean(others)
    values[`${name}.latency_cut.mean`] = cut(mean(others))
    values[`${name}.latency_cut.max`] = cut(Math.min(...others))
    // The abstract's figures are those of Table 3.
    if (name === 't3') values['gain.max'] = own - Math.min(...others)
  }
}

import { Registry } from '../../sim/base/registry'
import { ACCELERATORS, type Preset } from '../../sim/chip/accelerator'
import { NamedStore } from './named'

export class AcceleratorStore extends NamedStore<Preset> {
  /** With the bundled ones. A saved one keeps its name if a later release bundles a namesake. */
  all(): Registry<Preset> {
    const saved = new Registry(ACCELERATORS.kind, this.own())
    const bundled = ACCELERATORS.entries.filter(({ name }) => !saved.find(name))
    return new Registry(saved.kind, [...bundled, ...saved.entries])
  }
}

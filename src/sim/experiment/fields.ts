import { type Field, listFormFields } from '../base/form'
import { ACCELERATOR } from '../chip/accelerator'
import { CPU_SETTINGS } from '../chip/core'
import { DRAM_SETTINGS } from '../dram/system'

let known: Field[] | undefined

/** The hardware settings of an experiment, by their paths. */
export function settingFields(): readonly Field[] {
  return (known ??= [
    ...listFormFields(ACCELERATOR, 'accelerator'),
    ...listFormFields(DRAM_SETTINGS, 'dram'),
    ...listFormFields(CPU_SETTINGS, 'cpu'),
  ].filter(({ help }) => help))
}

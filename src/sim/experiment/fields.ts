import { type Field, fieldsOf } from '../base/form'
import { ACCELERATOR } from '../chip/accelerator'
import { CPU_SETTINGS } from '../chip/core'
import { DRAM_SETTINGS } from '../dram/system'

let known: Field[] | undefined

/** The hardware settings of an experiment, by their paths. */
export function settingFields(): readonly Field[] {
  return (known ??= [
    ...fieldsOf(ACCELERATOR, 'accelerator'),
    ...fieldsOf(DRAM_SETTINGS, 'dram'),
    ...fieldsOf(CPU_SETTINGS, 'cpu'),
  ].filter(({ help }) => help))
}

// A mapping. Try it: bankwise plugin add mapping.mjs; bankwise compare resnet18 --schemes folded,xor
import { defineMapping, fieldOrder } from 'bankwise'

export default defineMapping({
  name: 'folded',
  description: 'Interleaves bank groups, and XORs every row bit onto one of the bank bits.',
  create: () => ({
    // For each bit of each field, lowest first, a matrix lists the address bits to XOR.
    matrix(widths) {
      const plain = fieldOrder('row:bank:column:bankgroup')(widths)
      const bank = plain.bank.map((own, bit) => [
        ...own,
        ...plain.row.filter((_, row) => row % widths.bank === bit).flat(),
      ])
      return { ...plain, bank }
    },
  }),
})

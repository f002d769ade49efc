// A layout. Try it: bankwise plugin add layout.mjs; bankwise compare alexnet --schemes aligned,romanet
import { defineLayout, ELEMENT_ORDERS, RoutedPlacement, tiledStorer, wholeNumber } from 'bankwise'

export default defineLayout({
  name: 'aligned',
  description:
    'Stores tensors tile by tile, each starting on a boundary such as that of a DRAM row.',
  options: { boundaryBytes: wholeNumber(1, 2 ** 24).default(32_768) },
  create:
    ({ boundaryBytes }) =>
    (layers, accelerator, burstBytes) => {
      // It gives each tensor one home, and leads every transfer there. Addresses count in bursts.
      const packed = new RoutedPlacement(
        layers,
        accelerator,
        burstBytes,
        tiledStorer(burstBytes, Object.values(ELEMENT_ORDERS)),
      )
      const boundary = Math.ceil(boundaryBytes / burstBytes)
      let end = 0
      for (const tensor of packed.tensors) {
        tensor.base = Math.ceil(end / boundary) * boundary
        end = tensor.base + tensor.bursts
      }
      return {
        footprintBytes: end * burstBytes,
        locate: (layer, transfer, into) => packed.locate(layer, transfer, into),
        burstsPerPass: (layer, data, operand) => packed.burstsPerPass(layer, data, operand),
      }
    },
})

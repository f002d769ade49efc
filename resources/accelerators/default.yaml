name: default
description: A 32 x 32 array at 1 GHz with 8-bit data, 32-bit sums and 512 KiB of SRAM.
array: { rows: 32, columns: 32 }
clockMHz: 1000
buffers: { inputKiB: 128, weightKiB: 256, outputKiB: 128, bankKiB: 32 }
bits: { input: 8, weight: 8, output: 8, partialSum: 32 }

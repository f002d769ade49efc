# Section 4.1 of Manasi and Sapatnekar, "DeepOpt", ASP-DAC 2021. It gives no clock; this is that of `default`.
name: deepopt
description: DeepOpt's 32 x 64 array with 8-bit data and 56 KiB of SRAM.
array: { rows: 32, columns: 64 }
clockMHz: 1000
buffers: { inputKiB: 32, weightKiB: 16, outputKiB: 8, bankKiB: 8 }
bits: { input: 8, weight: 8, output: 8, partialSum: 32 }

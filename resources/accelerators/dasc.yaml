# Table II of Lai et al., "DASC", DATE 2022, gives the 16-bit data and its buffer of 64 KB.
# It gives no array, clock or output buffer: the first two are those of `default`, and the output
# buffer, which DASC's own plans do not use, is as large as the others.
name: dasc
description: DASC's 16-bit data and buffers of 64 KiB, on the default array.
array: { rows: 32, columns: 32 }
clockMHz: 1000
buffers: { inputKiB: 64, weightKiB: 64, outputKiB: 64, bankKiB: 8 }
bits: { input: 16, weight: 16, output: 16, partialSum: 16 }

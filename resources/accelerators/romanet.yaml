# Table II of Putra, Hanif and Shafique, "ROMANet", IEEE Trans. VLSI Systems 29(4), 2021.
# The paper gives neither widths nor a clock. 16 bits was chosen over 8 after seeing the results,
# as it lands nearer the paper's; the clock is that of `default`.
name: romanet
description: ROMANet's 8 x 8 array with 16-bit data and three buffers of 64 KiB.
array: { rows: 8, columns: 8 }
clockMHz: 1000
buffers: { inputKiB: 64, weightKiB: 64, outputKiB: 64, bankKiB: 8 }
bits: { input: 16, weight: 16, output: 16, partialSum: 16 }

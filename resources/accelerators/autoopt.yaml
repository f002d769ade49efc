# Section 5 of Kim, Lyuh and Kwon, ETRI Journal 42(4), 2020: 128 rows of 8 sub-blocks of 32 KB.
# It has one buffer for all tensors; the three below matter only to the other schemes.
name: autoopt
description: ETRI's 128 x 128 array with 16-bit data and 32 MiB in rows of 8 sub-blocks.
array: { rows: 128, columns: 128, dataflows: [output-stationary] }
clockMHz: 1000
buffers: { inputKiB: 12288, weightKiB: 8192, outputKiB: 12288, bankKiB: 32, subBlocks: 8 }
bits: { input: 16, weight: 16, output: 16, partialSum: 16 }

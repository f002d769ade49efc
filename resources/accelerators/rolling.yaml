# Table I and Section III of Cheng et al., "Multi-Path Rolling Data Refresh", IEEE, 2025: 16 banks of
# 2,048 words of 128 bits. It has no output buffer. For the other schemes, one of the eight
# activation banks of its fixed split serves as that.
name: rolling
description: The rolling refresh's 16 x 16 array with 8-bit data and 16 banks of 32 KiB.
array: { rows: 16, columns: 16, dataflows: [output-stationary] }
clockMHz: 700
buffers: { inputKiB: 224, weightKiB: 256, outputKiB: 32, bankKiB: 32 }
bits: { input: 8, weight: 8, output: 8, partialSum: 32 }

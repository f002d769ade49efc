# bankwise run resources/examples/buffer-grid.yaml
name: Buffer sizes
workloads: [squeezenet]
schemes: [smartshuttle, drmap]
sweep:
  accelerator.buffers.inputKiB: { from: 8, to: 64, factor: 2 }
  accelerator.buffers.weightKiB: [16, 64, 256]

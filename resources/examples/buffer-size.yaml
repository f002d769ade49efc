# bankwise run resources/examples/buffer-size.yaml
name: Buffer size
workloads: [mobilenet]
accelerator: { preset: default, buffers: { weightKiB: 64 } }
dram: { device: DDR4-2400R-4Gb-x8, scheduler: fr-fcfs }
schemes:
  - romanet
  - smartshuttle
  - { name: overlapped, planner: romanet, doubleBuffer: true }
sweep:
  accelerator.buffers.inputKiB: [16, 32, 64]

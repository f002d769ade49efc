name: squeezenet11
description: SqueezeNet 1.1 on a 227 x 227 image.
source: Iandola et al., arXiv:1602.07360, 2016, in version 1.1; the sizes are those of DeepOpt's evaluation
inputs:
  image: { height: 227, width: 227, channels: 3 }
blocks:
  fire:
    - { name: squeeze, kind: conv, filters: s, kernel: 1 }
    - { name: expand1x1, kind: conv, filters: 4 * s, kernel: 1 }
    - { name: expand3x3, kind: conv, input: squeeze, filters: 4 * s, kernel: 3, padding: 1 }
    - { kind: concat, input: [expand1x1, expand3x3] }
layers:
  - { name: conv1, kind: conv, filters: 64, kernel: 3, stride: 2 }
  - { name: pool1, kind: pool, kernel: 3, stride: 2 }
  - { name: fire2, block: fire, with: { s: 16 } }
  - { name: fire3, block: fire, with: { s: 16 } }
  - { name: pool3, kind: pool, kernel: 3, stride: 2, padding: [[0, 1], [0, 1]] }
  - { name: fire4, block: fire, with: { s: 32 } }
  - { name: fire5, block: fire, with: { s: 32 } }
  - { name: pool5, kind: pool, kernel: 3, stride: 2, padding: [[0, 1], [0, 1]] }
  - { name: fire6, block: fire, with: { s: 48 } }
  - { name: fire7, block: fire, with: { s: 48 } }
  - { name: fire8, block: fire, with: { s: 64 } }
  - { name: fire9, block: fire, with: { s: 64 } }
  - { name: conv10, kind: conv, filters: 1000, kernel: 1 }
  - { name: pool10, kind: pool, global: true }

name: resnet50-v1
description: ResNet-50 as first published, with the stride on the 1 x 1 convolutions.
source: He, Zhang, Ren and Sun, CVPR 2016
inputs:
  image: { height: 224, width: 224, channels: 3 }
blocks:
  residual:
    - { name: reduce, kind: conv, filters: width, kernel: 1, stride: step }
    - { name: conv, kind: conv, filters: width, kernel: 3, padding: 1 }
    - { name: expand, kind: conv, filters: 4 * width, kernel: 1 }
  identity:
    - { name: branch, block: residual, with: { step: 1 } }
    - { name: sum, kind: add, input: [branch, input] }
  stage:
    - { name: branch, block: residual }
    - { name: projection, kind: conv, input: input, filters: 4 * width, kernel: 1, stride: step }
    - { name: sum, kind: add, input: [branch, projection] }
    - { name: more, block: identity, repeat: blocks - 1 }
layers:
  - { name: conv1, kind: conv, filters: 64, kernel: 7, stride: 2, padding: 3 }
  - { name: pool1, kind: pool, kernel: 3, stride: 2, padding: 1 }
  - { name: res2, block: stage, with: { width: 64, blocks: 3, step: 1 } }
  - { name: res3, block: stage, with: { width: 128, blocks: 4, step: 2 } }
  - { name: res4, block: stage, with: { width: 256, blocks: 6, step: 2 } }
  - { name: res5, block: stage, with: { width: 512, blocks: 3, step: 2 } }
  - { name: pool5, kind: pool, global: true }
  - { name: fc, kind: fc, filters: 1000 }

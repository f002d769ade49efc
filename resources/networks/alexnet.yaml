name: alexnet
description: AlexNet on a 227 x 227 image, with its two groups.
source: Krizhevsky, Sutskever and Hinton, NIPS 2012
layers:
  - { name: conv1, kind: conv, input: { height: 227, width: 227, channels: 3 }, filters: 96, kernel: 11, stride: 4 }
  - { name: pool1, kind: pool, kernel: 3, stride: 2 }
  - { name: conv2, kind: conv, filters: 256, kernel: 5, padding: 2, groups: 2 }
  - { name: pool2, kind: pool, kernel: 3, stride: 2 }
  - { name: conv3, kind: conv, filters: 384, kernel: 3, padding: 1 }
  - { name: conv4, kind: conv, filters: 384, kernel: 3, padding: 1, groups: 2 }
  - { name: conv5, kind: conv, filters: 256, kernel: 3, padding: 1, groups: 2 }
  - { name: pool5, kind: pool, kernel: 3, stride: 2 }
  - { name: fc6, kind: fc, filters: 4096 }
  - { name: fc7, kind: fc, filters: 4096 }
  - { name: fc8, kind: fc, filters: 1000 }

name: vgg16
description: VGG-16 (configuration D) on a 224 x 224 image.
source: Simonyan and Zisserman, ICLR 2015
layers:
  - { name: conv1_1, kind: conv, input: { height: 224, width: 224, channels: 3 }, filters: 64, kernel: 3, padding: 1 }
  - { name: conv1_2, kind: conv, filters: 64, kernel: 3, padding: 1 }
  - { name: pool1, kind: pool, kernel: 2, stride: 2 }
  - { name: conv2_1, kind: conv, filters: 128, kernel: 3, padding: 1 }
  - { name: conv2_2, kind: conv, filters: 128, kernel: 3, padding: 1 }
  - { name: pool2, kind: pool, kernel: 2, stride: 2 }
  - { name: conv3_1, kind: conv, filters: 256, kernel: 3, padding: 1 }
  - { name: conv3_2, kind: conv, filters: 256, kernel: 3, padding: 1 }
  - { name: conv3_3, kind: conv, filters: 256, kernel: 3, padding: 1 }
  - { name: pool3, kind: pool, kernel: 2, stride: 2 }
  - { name: conv4_1, kind: conv, filters: 512, kernel: 3, padding: 1 }
  - { name: conv4_2, kind: conv, filters: 512, kernel: 3, padding: 1 }
  - { name: conv4_3, kind: conv, filters: 512, kernel: 3, padding: 1 }
  - { name: pool4, kind: pool, kernel: 2, stride: 2 }
  - { name: conv5_1, kind: conv, filters: 512, kernel: 3, padding: 1 }
  - { name: conv5_2, kind: conv, filters: 512, kernel: 3, padding: 1 }
  - { name: conv5_3, kind: conv, filters: 512, kernel: 3, padding: 1 }
  - { name: pool5, kind: pool, kernel: 2, stride: 2 }
  - { name: fc6, kind: fc, filters: 4096 }
  - { name: fc7, kind: fc, filters: 4096 }
  - { name: fc8, kind: fc, filters: 1000 }

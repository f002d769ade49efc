name: mobilenet
description: MobileNet v1 at full width on a 224 x 224 image.
source: Howard et al., arXiv:1704.04861, 2017
layers:
  - { name: conv1, kind: conv, input: { height: 224, width: 224, channels: 3 }, filters: 32, kernel: 3, stride: 2, padding: 1 }
  - { name: dw1, kind: conv, filters: 32, kernel: 3, padding: 1, groups: 32 }
  - { name: pw1, kind: conv, filters: 64, kernel: 1 }
  - { name: dw2, kind: conv, filters: 64, kernel: 3, stride: 2, padding: 1, groups: 64 }
  - { name: pw2, kind: conv, filters: 128, kernel: 1 }
  - { name: dw3, kind: conv, filters: 128, kernel: 3, padding: 1, groups: 128 }
  - { name: pw3, kind: conv, filters: 128, kernel: 1 }
  - { name: dw4, kind: conv, filters: 128, kernel: 3, stride: 2, padding: 1, groups: 128 }
  - { name: pw4, kind: conv, filters: 256, kernel: 1 }
  - { name: dw5, kind: conv, filters: 256, kernel: 3, padding: 1, groups: 256 }
  - { name: pw5, kind: conv, filters: 256, kernel: 1 }
  - { name: dw6, kind: conv, filters: 256, kernel: 3, stride: 2, padding: 1, groups: 256 }
  - { name: pw6, kind: conv, filters: 512, kernel: 1 }
  - { name: dw7, kind: conv, filters: 512, kernel: 3, padding: 1, groups: 512 }
  - { name: pw7, kind: conv, filters: 512, kernel: 1 }
  - { name: dw8, kind: conv, filters: 512, kernel: 3, padding: 1, groups: 512 }
  - { name: pw8, kind: conv, filters: 512, kernel: 1 }
  - { name: dw9, kind: conv, filters: 512, kernel: 3, padding: 1, groups: 512 }
  - { name: pw9, kind: conv, filters: 512, kernel: 1 }
  - { name: dw10, kind: conv, filters: 512, kernel: 3, padding: 1, groups: 512 }
  - { name: pw10, kind: conv, filters: 512, kernel: 1 }
  - { name: dw11, kind: conv, filters: 512, kernel: 3, padding: 1, groups: 512 }
  - { name: pw11, kind: conv, filters: 512, kernel: 1 }
  - { name: dw12, kind: conv, filters: 512, kernel: 3, stride: 2, padding: 1, groups: 512 }
  - { name: pw12, kind: conv, filters: 1024, kernel: 1 }
  - { name: dw13, kind: conv, filters: 1024, kernel: 3, padding: 1, groups: 1024 }
  - { name: pw13, kind: conv, filters: 1024, kernel: 1 }
  - { name: pool, kind: pool, global: true }
  - { name: fc, kind: fc, filters: 1000 }

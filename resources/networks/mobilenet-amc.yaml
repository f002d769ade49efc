name: mobilenet-amc
description: MobileNet v1 with its channels pruned to half the MACs.
source: He et al., "AMC", ECCV 2018; the channels are those that its repository, mit-han-lab/amc, lists
layers:
  - { name: conv1, kind: conv, input: { height: 224, width: 224, channels: 3 }, filters: 24, kernel: 3, stride: 2, padding: 1 }
  - { name: dw1, kind: conv, filters: 24, kernel: 3, padding: 1, groups: 24 }
  - { name: pw1, kind: conv, filters: 48, kernel: 1 }
  - { name: dw2, kind: conv, filters: 48, kernel: 3, stride: 2, padding: 1, groups: 48 }
  - { name: pw2, kind: conv, filters: 96, kernel: 1 }
  - { name: dw3, kind: conv, filters: 96, kernel: 3, padding: 1, groups: 96 }
  - { name: pw3, kind: conv, filters: 80, kernel: 1 }
  - { name: dw4, kind: conv, filters: 80, kernel: 3, stride: 2, padding: 1, groups: 80 }
  - { name: pw4, kind: conv, filters: 192, kernel: 1 }
  - { name: dw5, kind: conv, filters: 192, kernel: 3, padding: 1, groups: 192 }
  - { name: pw5, kind: conv, filters: 200, kernel: 1 }
  - { name: dw6, kind: conv, filters: 200, kernel: 3, stride: 2, padding: 1, groups: 200 }
  - { name: pw6, kind: conv, filters: 328, kernel: 1 }
  - { name: dw7, kind: conv, filters: 328, kernel: 3, padding: 1, groups: 328 }
  - { name: pw7, kind: conv, filters: 352, kernel: 1 }
  - { name: dw8, kind: conv, filters: 352, kernel: 3, padding: 1, groups: 352 }
  - { name: pw8, kind: conv, filters: 368, kernel: 1 }
  - { name: dw9, kind: conv, filters: 368, kernel: 3, padding: 1, groups: 368 }
  - { name: pw9, kind: conv, filters: 360, kernel: 1 }
  - { name: dw10, kind: conv, filters: 360, kernel: 3, padding: 1, groups: 360 }
  - { name: pw10, kind: conv, filters: 328, kernel: 1 }
  - { name: dw11, kind: conv, filters: 328, kernel: 3, padding: 1, groups: 328 }
  - { name: pw11, kind: conv, filters: 400, kernel: 1 }
  - { name: dw12, kind: conv, filters: 400, kernel: 3, stride: 2, padding: 1, groups: 400 }
  - { name: pw12, kind: conv, filters: 736, kernel: 1 }
  - { name: dw13, kind: conv, filters: 736, kernel: 3, padding: 1, groups: 736 }
  - { name: pw13, kind: conv, filters: 752, kernel: 1 }
  - { name: pool, kind: pool, global: true }
  - { name: fc, kind: fc, filters: 1000 }

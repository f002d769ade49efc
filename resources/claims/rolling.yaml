# The values are those printed in Cheng et al., "Multi-Path Rolling Data Refresh", IEEE, 2025.
- what: 'Reads saved over a searched split with activation reuse'
  unit: '%'
  kind: close
  why: 'The paper names no baseline for the ends of its ranges, and part of its algorithm is lost.'
  values:
    vgg16.min-reduction: '2.63'
- what: 'Reads saved over the fixed split with weight reuse'
  unit: '%'
  kind: close
  why: 'The paper names no baseline for the ends of its ranges, and part of its algorithm is lost.'
  values:
    vgg16.max-reduction: '37.24'
    vit-small.max-reduction: '29.90'
- what: 'Reads saved over the fixed split with activation reuse'
  unit: '%'
  kind: close
  why: 'The baseline is inferred; over a searched split with activation reuse nothing is saved.'
  values:
    vit-small.min-reduction: '4.29'
- what: 'The fewest activation banks that run every layer'
  unit: 'banks'
  kind: exact
  why: 'The tokens of the second MLP layer are one row, which must be on chip whole.'
  values:
    vit-small.activation-banks: '10'
- what: 'Area of a macro of 2,048 words'
  unit: 'mm2'
  kind: quoted
  why: 'It is an input of the arithmetic on areas.'
  values:
    sram.single-port-area: '0.061'
    sram.two-port-area: '0.122'
- what: 'Area saved by single-port macros'
  unit: '%'
  kind: exact
  why: 'It is arithmetic on the quoted areas.'
  values:
    sram.area-reduction: '50'
    chip.area-reduction: '30.6'
- what: 'Process node'
  unit: 'nm'
  kind: quoted
  why: 'It is a setting of the design.'
  values:
    chip.technology: '28'
- what: 'Supply voltage'
  unit: 'V'
  kind: quoted
  why: 'It is a setting of the design.'
  values:
    chip.supply: '0.8'
- what: 'Clock'
  unit: 'MHz'
  kind: quoted
  why: "It comes from the authors' layout, which is not public."
  values:
    chip.frequency: '700'
- what: 'Area of the chip'
  unit: 'mm2'
  kind: quoted
  why: "It comes from the authors' layout, which is not public."
  values:
    chip.area: '2.21'
- what: 'Power'
  unit: 'mW'
  kind: quoted
  why: "It comes from the authors' layout, which is not public."
  values:
    chip.power-min: '34.85'
    chip.power-max: '42.70'
- what: 'Width of an operand'
  unit: 'bit'
  kind: quoted
  why: 'It is a setting of the design.'
  values:
    chip.precision: '8'
- what: 'Throughput for the area'
  unit: 'TOPS/mm2'
  kind: exact
  why: 'It is arithmetic on the quoted clock and area.'
  values:
    chip.area-efficiency: '0.162'
- what: 'Throughput for the power'
  unit: 'TOPS/W'
  kind: quoted
  why: "It comes from the authors' layout, which is not public."
  values:
    chip.peak-efficiency: '10.28'
    vgg16.efficiency: '8.81'
    vit-small.efficiency: '7.36'
- what: 'Share of zeros'
  unit: '%'
  kind: quoted
  why: "It needs the authors' quantised model and their data."
  values:
    vgg16.weight-sparsity: '19.33'
    vgg16.activation-sparsity: '72.55'
    vit-small.weight-sparsity: '12.78'
    vit-small.activation-sparsity: '55.14'
- what: 'Accuracy'
  unit: '%'
  kind: quoted
  why: "It needs the authors' quantised model and their data."
  values:
    vgg16.accuracy: '71.68'
    vit-small.accuracy: '76.82'
- what: 'Efficiency over that of other chips'
  unit: 'x'
  kind: quoted
  why: 'It compares published figures of different chips and networks.'
  values:
    compare.power-efficiency-min: '1'
    compare.power-efficiency-max: '6.4'
    compare.area-efficiency-min: '1.2'
    compare.area-efficiency-max: '40.5'

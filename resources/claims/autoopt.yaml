# The values are those printed in Kim, Lyuh and Kwon, ETRI Journal 42(4), 2020.
- what: 'Mean speed-up of the diagonal write'
  unit: 'x'
  kind: trend
  why: 'It depends on the bandwidth, which the paper does not give.'
  values:
    diagonal.mean-speedup: '1.44'
- what: 'Speed-up of the search, batch included, over the baseline at a batch of 1'
  unit: 'x'
  kind: trend
  why: 'Most of it is the batch, whose limit the paper does not give; the table has it at an equal batch too.'
  values:
    optimisation.min-speedup: '3.8'
    optimisation.max-speedup: '14.79'
- what: 'Speed-up of fusing the additions'
  unit: 'x'
  kind: trend
  why: 'It depends on the bandwidth, and on what the unfused addition may keep on chip.'
  values:
    resnet50.fusion-speedup: '3'
    yolov3.fusion-speedup: '1.4'
- what: 'Search spaces'
  unit: 'spaces'
  kind: exact
  why: 'They are counted from the options of Algorithm 2.'
  values:
    search.spaces: '24'
    search.spaces-resident-weights: '8'
    search.spaces-streamed-weights: '16'
- what: 'Clock'
  unit: 'GHz'
  kind: quoted
  why: "It comes from the authors' layout, which is not public."
  values:
    chip.frequency: '1'
- what: 'Area of the chip'
  unit: 'mm2'
  kind: quoted
  why: "It comes from the authors' layout, which is not public."
  values:
    chip.area: '494'
- what: 'Share of the area for the network on chip'
  unit: '%'
  kind: quoted
  why: "It comes from the authors' layout, which is not public."
  values:
    chip.noc-area: '0.23'
- what: 'Power'
  unit: 'W'
  kind: quoted
  why: "It comes from the authors' layout, which is not public."
  values:
    chip.static-power: '15'
    chip.dynamic-power: '12.5'

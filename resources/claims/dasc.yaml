# The values are those printed in Lai et al., DATE 2022.
- what: 'Speed-up over drmap, mean of the layers'
  unit: 'x'
  kind: trend
  why: 'The paper gives no sparsity, and its baseline has no stated layout; most of the gain is that of packing flags as bits.'
  values:
    abs.alexnet.dasc.speedup_mean: '17.1'
    abs.vgg16.dasc.speedup_mean: '14.3'
    abs.resnet50.dasc.speedup_mean: '23.3'
- what: 'Performance of the tile-based layout over the map-based one'
  unit: 'x'
  kind: trend
  why: 'Both read long runs, and rounding to whole blocks takes back most of what the halo saves.'
  values:
    t1.alexnet.tile.perf: '0.83'
    t1.vgg16.tile.perf: '0.33'
    t1.resnet50.tile.perf: '1.54'
- what: 'Speed-up over drmap, lowest and highest layer'
  unit: 'x'
  kind: trend
  why: 'The paper gives no sparsity, and its baseline has no stated layout; a word for each flag sets this ratio.'
  values:
    f5.alexnet.vs_drmap.speedup_min: '13.2'
    f5.vgg16.vs_drmap.speedup_min: '9.19'
    f5.resnet50.vs_drmap.speedup_min: '11.9'
    f5.alexnet.vs_drmap.speedup_max: '21.5'
    f5.vgg16.vs_drmap.speedup_max: '47.9'
    f5.resnet50.vs_drmap.speedup_max: '40.9'
- what: 'Speed-up over drmaps, highest layer'
  unit: 'x'
  kind: trend
  why: 'Interleaving bank groups gives about 1.5, which is tCCD_L over tCCD_S, and the block schedule adds little.'
  values:
    f5.alexnet.vs_drmaps.speedup_max: '3.24'
    f5.vgg16.vs_drmaps.speedup_max: '4.29'
    f5.resnet50.vs_drmaps.speedup_max: '3.43'
- what: 'Energy efficiency over drmap, lowest and highest layer'
  unit: 'x'
  kind: trend
  why: 'The paper gives no sparsity, and its baseline has no stated layout; a contiguous one opens few rows, and so wastes less energy.'
  values:
    f5.alexnet.vs_drmap.energy_eff_min: '23.1'
    f5.vgg16.vs_drmap.energy_eff_min: '13.4'
    f5.resnet50.vs_drmap.energy_eff_min: '20.6'
    f5.alexnet.vs_drmap.energy_eff_max: '38.8'
    f5.vgg16.vs_drmap.energy_eff_max: '88.8'
    f5.resnet50.vs_drmap.energy_eff_max: '76.2'
- what: 'Energy efficiency over drmaps, highest layer'
  unit: 'x'
  kind: trend
  why: 'Both move about the same bytes, so the mapping saves only standby and refresh.'
  values:
    f5.alexnet.vs_drmaps.energy_eff_max: '2.47'
    f5.vgg16.vs_drmaps.energy_eff_max: '3.39'
    f5.resnet50.vs_drmaps.energy_eff_max: '2.57'
- what: 'Table IV, drmap'
  unit: '%'
  kind: trend
  why: 'The printed values are those of scattered reads, which no contiguous layout gives; we add no randomness to match them.'
  values:
    t4.alexnet.drmap.rbhr: '5.6'
    t4.vgg16.drmap.rbhr: '6.3'
    t4.resnet50.drmap.rbhr: '5.8'
    t4.alexnet.drmap.bir: '70.7'
    t4.vgg16.drmap.bir: '69.9'
    t4.resnet50.drmap.bir: '70.5'
- what: 'Table IV, drmap'
  unit: 'cycles'
  kind: trend
  why: 'The printed values are those of scattered reads, which no contiguous layout gives; we add no randomness to match them.'
  values:
    t4.alexnet.drmap.dcda: '6.74'
    t4.vgg16.drmap.dcda: '6.75'
    t4.resnet50.drmap.dcda: '6.74'
- what: 'Table IV, row hit rate'
  unit: '%'
  kind: close
  why: 'Tiles are long runs of bursts under both mappings.'
  values:
    t4.alexnet.drmaps.rbhr: '95'
    t4.alexnet.dasc.rbhr: '97.4'
    t4.vgg16.drmaps.rbhr: '92.7'
    t4.vgg16.dasc.rbhr: '92.5'
    t4.resnet50.drmaps.rbhr: '97.6'
    t4.resnet50.dasc.rbhr: '98.1'
- what: 'Table IV, accesses'
  unit: 'count'
  kind: trend
  why: 'The paper gives neither sparsity nor the size of an access; ours are the 16-bit words of the convolutions.'
  values:
    t4.alexnet.drmap.accesses: '33000000'
    t4.alexnet.drmaps.accesses: '5000000'
    t4.alexnet.dasc.accesses: '3000000'
    t4.vgg16.drmap.accesses: '560000000'
    t4.vgg16.drmaps.accesses: '135000000'
    t4.vgg16.dasc.accesses: '74000000'
    t4.resnet50.drmap.accesses: '167000000'
    t4.resnet50.drmaps.accesses: '204000000'
    t4.resnet50.dasc.accesses: '14000000'
- what: 'Table IV, bank-group interleaving of drmaps'
  unit: '%'
  kind: trend
  why: 'All tensors lie in one bank group.'
  values:
    t4.alexnet.drmaps.bir: '0.0001'
    t4.vgg16.drmaps.bir: '0.0001'
    t4.resnet50.drmaps.bir: '0.0001'
- what: 'Table IV, bank-group interleaving of dasc'
  unit: '%'
  kind: close
  why: 'The group changes with every burst of a run.'
  values:
    t4.alexnet.dasc.bir: '98.3'
    t4.vgg16.dasc.bir: '94'
    t4.resnet50.dasc.bir: '98.1'
- what: 'Table IV, cycles per access of dasc on AlexNet'
  unit: 'cycles'
  kind: trend
  why: "The printed value does not fit the paper's own hit rate and interleaving."
  values:
    t4.alexnet.dasc.dcda: '5.48'
- what: 'Table IV, cycles per access'
  unit: 'cycles'
  kind: close
  why: 'A burst takes 6 cycles within a bank group and 4 across groups, and refresh adds to both.'
  values:
    t4.alexnet.drmaps.dcda: '6.6'
    t4.vgg16.drmaps.dcda: '6.71'
    t4.vgg16.dasc.dcda: '4.21'
    t4.resnet50.drmaps.dcda: '6.37'
    t4.resnet50.dasc.dcda: '4.19'
- what: 'Table V, the time to find tiles'
  unit: 's'
  kind: quoted
  why: "It times the authors' program on their machine, and 86,400 stands for a search that did not end in a day."
  values:
    t5.alexnet.dasc.time_min: '0.6'
    t5.alexnet.dasc.time_max: '4.2'
    t5.alexnet.drmap_step16.time_min: '390'
    t5.alexnet.drmap_step16.time_max: '1334'
    t5.alexnet.drmap_step4.time_min: '20607'
    t5.alexnet.drmap_step4.time_max: '65377'
    t5.alexnet.drmap_step2.time: '86400'
    t5.vgg16.dasc.time_min: '1.2'
    t5.vgg16.dasc.time_max: '63.6'
    t5.vgg16.drmap_step16.time_min: '3562'
    t5.vgg16.drmap_step16.time_max: '86400'
    t5.vgg16.drmap_step4.time: '86400'
    t5.vgg16.drmap_step2.time: '86400'
    t5.resnet50.dasc.time_min: '0.4'
    t5.resnet50.dasc.time_max: '9.5'
    t5.resnet50.drmap_step16.time_min: '165'
    t5.resnet50.drmap_step16.time_max: '1947'
    t5.resnet50.drmap_step4.time_min: '8844'
    t5.resnet50.drmap_step4.time_max: '86400'
    t5.resnet50.drmap_step2.time: '86400'
- what: 'Speed-up on the dense network, highest layer'
  unit: 'x'
  kind: trend
  why: 'Without zeros the two differ by the mapping, which gives about 1.5, and by the halo.'
  values:
    s5d.alexnet.dense.speedup_max: '1.47'
    s5d.vgg16.dense.speedup_max: '1.8'
    s5d.resnet50.dense.speedup_max: '1.85'
- what: 'Tilings of VGG-16 that DRMap searches'
  unit: 'count'
  kind: quoted
  why: 'The paper names neither the layer nor the step.'
  values:
    s3b.vgg16.drmap.search_space: '3200000'
- what: 'Figures of other work'
  unit: '%'
  kind: quoted
  why: 'The paper quotes them.'
  values:
    s1.cited.dram_share: '80'
    s1.cited.drmap_edp_reduction: '96'

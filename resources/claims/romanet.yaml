# The values are those printed in Putra, Hanif and Shafique, IEEE Trans. VLSI Systems 29(4), 2021.
- what: 'DRAM accesses saved'
  unit: '%'
  kind: trend
  why: "The paper gives neither bit widths nor its baseline's rules, and over an equally searched baseline the saving is under one percent."
  values:
    f20.alexnet.access_reduction: '12'
    f20.vgg16.access_reduction: '36'
    f20.mobilenet.access_reduction: '45'
- what: 'Accesses saved by the halo'
  unit: '%'
  kind: trend
  why: 'A buffer of one tile keeps an overlap only between neighbours, and even an ideal halo saves the greedy tiles little.'
  values:
    s5a.alexnet.halo_share: '5'
    s5a.vgg16.halo_share: '16'
    s5a.mobilenet.halo_share: '21'
- what: 'Accesses saved by the schedules'
  unit: '%'
  kind: trend
  why: "As in the paper, it is the total less the halo's share; nearly all of it comes from the tile search, and not from more nests."
  values:
    s5a.alexnet.schedule_share: '7'
    s5a.vgg16.schedule_share: '20'
    s5a.mobilenet.schedule_share: '24'
- what: 'Row misses and conflicts saved'
  unit: '%'
  kind: trend
  why: 'They follow the accesses and where the three tensors lie; one stream opens equally many rows under both mappings.'
  values:
    f22.alexnet.burst.miss_conflict_reduction: '12'
    f22.vgg16.burst.miss_conflict_reduction: '35'
    f22.mobilenet.burst.miss_conflict_reduction: '48'
    f22.alexnet.nonburst.miss_conflict_reduction: '12'
    f22.vgg16.nonburst.miss_conflict_reduction: '35'
    f22.mobilenet.nonburst.miss_conflict_reduction: '48'
- what: 'Commands saved'
  unit: '%'
  kind: trend
  why: 'Reads and writes are nearly all of them, so this follows the accesses.'
  values:
    f23.alexnet.burst.command_reduction: '12'
    f23.vgg16.burst.command_reduction: '34'
    f23.mobilenet.burst.command_reduction: '45'
    f23.alexnet.nonburst.command_reduction: '12'
    f23.vgg16.nonburst.command_reduction: '34'
    f23.mobilenet.nonburst.command_reduction: '45'
- what: 'DRAM energy saved'
  unit: '%'
  kind: trend
  why: 'It follows the accesses. The paper used VAMPIRE, and we use the currents of the data sheet.'
  values:
    f24.alexnet.energy_reduction: '12'
    f24.vgg16.energy_reduction: '36'
    f24.mobilenet.energy_reduction: '46'
- what: 'Requests without bursts over those with them'
  unit: 'x'
  kind: exact
  why: 'A burst carries eight words, less what rounds a tile up to it.'
  values:
    f21.all.burst_request_ratio: '8'
- what: 'Energy without bursts over that with them'
  unit: 'x'
  kind: close
  why: 'DDR3 has no single-word access, so each word costs a whole column command; activations stay as many.'
  values:
    f24.all.burst_energy_ratio: '8'
- what: 'DRAM energy saved on the pruned MobileNet'
  unit: '%'
  kind: trend
  why: "The paper gives no shape, so this is AMC's published one, and it does not explain why its two modes differ."
  values:
    f25.mobilenet_amc.burst.energy_reduction: '30'
    f25.mobilenet_amc.nonburst.energy_reduction: '38'
- what: 'Throughput gained, mean of three networks'
  unit: '%'
  kind: trend
  why: 'Long runs of bursts keep the bus nearly full under both mappings, which leaves little to gain.'
  values:
    f26.all.burst.throughput_gain: '10'
    f26.all.nonburst.throughput_gain: '1.5'
- what: "The DRAM's share of an accelerator's energy"
  unit: '%'
  kind: quoted
  why: 'The paper quotes it from Cambricon-X.'
  values:
    f1.cambricon_x.dram_energy_share: '80'

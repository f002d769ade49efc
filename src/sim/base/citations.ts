export const CITATIONS = {
  romanet:
    'R. V. W. Putra, M. A. Hanif and M. Shafique, "ROMANet: Fine-Grained Reuse-Driven Off-Chip Memory Access Management and Data Organization for Deep Neural Network Accelerators", IEEE Trans. VLSI Systems 29(4), 2021',
  smartshuttle: 'J. Li et al., "SmartShuttle", DATE 2018, pp. 343-348',
  dasc: 'B.-C. Lai et al., "DASC: A DRAM Data Mapping Methodology for Sparse Convolutional Neural Networks", DATE 2022, pp. 208-213',
  deepopt:
    'S. D. Manasi and S. S. Sapatnekar, "DeepOpt: Optimized Scheduling of CNN Workloads for ASIC-based Systolic Deep Learning Accelerators", ASP-DAC 2021',
  drmap:
    'R. V. W. Putra, M. A. Hanif and M. Shafique, "DRMap: A Generic DRAM Data Mapping Policy for Energy-Efficient Processing of Convolutional Neural Networks", DAC 2020',
  xor: 'Z. Zhang, Z. Zhu and X. Zhang, "A Permutation-based Page Interleaving Scheme to Reduce Row-buffer Conflicts and Exploit Data Locality", MICRO 2000, pp. 32-41',
  minimalist:
    'D. Kaseridis, J. Stuecheli and L. K. John, "Minimalist Open-page: A DRAM Page-mode Scheduling Policy for the Many-core Era", MICRO 2011, pp. 24-35',
  bitReversal: 'J. Shao and B. T. Davis, "The Bit-reversal SDRAM Address Mapping", SCOPES 2005',
  dream:
    'M. Ghasempour, A. Jaleel, J. Garside and M. Luján, "DReAM: Dynamic Re-arrangement of Address Mapping to Improve the Performance of DRAMs", MEMSYS 2016, pp. 362-373',
  nnamc:
    'R. Wei, C. Li, C. Chen, G. Sun and M. He, "Memory Access Optimization of a Neural Network Accelerator Based on Memory Controller", Electronics 10(4):438, 2021',
  rolling:
    'Q. Cheng et al., "A Scalable External Memory Access and On-Chip Storage Architecture for Edge-AI Accelerators: Multi-Path Rolling Data Refresh and Layer-Wise Bank Allocation", IEEE, 2025',
  autoopt:
    'H. Kim, C.-G. Lyuh and Y. Kwon, "Automated optimization for memory-efficient high-performance deep neural network accelerators", ETRI Journal 42(4), 2020, pp. 505-517',
} as const

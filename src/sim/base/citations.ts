export const CITATIONS = {
  romanet:
    'R. V. W. Putra, M. A. Hanif and M. Shafique, "ROMANet: Fine-Grained Reuse-Driven Off-Chip Memory Access Management and Data Organization for Deep Neural Network Accelerators", IEEE Trans. VLSI Systems 29(4), 2021',
  smartshuttle: 'J. Li et al., "SmartShuttle", DATE 2018, pp. 343-348',
} as const

export interface Reference {
  /** As BibTeX lists them. */
  readonly author: string
  readonly title: string
  readonly journal?: string
  readonly booktitle?: string
  readonly publisher?: string
  readonly volume?: string
  readonly number?: string
  readonly pages?: string
  readonly year: string
  readonly doi?: string
}

const PUTRA = 'R. V. W. Putra and M. A. Hanif and M. Shafique'

export const REFERENCES = {
  romanet: {
    author: PUTRA,
    title:
      'ROMANet: Fine-Grained Reuse-Driven Off-Chip Memory Access Management and Data Organization for Deep Neural Network Accelerators',
    journal: 'IEEE Trans. VLSI Systems',
    volume: '29',
    number: '4',
    pages: '702-715',
    year: '2021',
  },
  smartshuttle: {
    author: 'J. Li and others',
    title: 'SmartShuttle: Optimizing Off-Chip Memory Accesses for Deep Learning Accelerators',
    booktitle: 'DATE',
    pages: '343-348',
    year: '2018',
  },
  dasc: {
    author:
      'B.-C. Lai and T.-C. Chiang and P.-S. Kuo and W.-C. Wang and Y.-L. Hung and H.-M. Chen and C.-N. Liu and S.-J. Jou',
    title: 'DASC: A DRAM Data Mapping Methodology for Sparse Convolutional Neural Networks',
    booktitle: 'DATE',
    pages: '208-213',
    year: '2022',
    doi: '10.23919/DATE54114.2022.9774608',
  },
  deepopt: {
    author: 'S. D. Manasi and S. S. Sapatnekar',
    title:
      'DeepOpt: Optimized Scheduling of CNN Workloads for ASIC-based Systolic Deep Learning Accelerators',
    booktitle: 'ASP-DAC',
    year: '2021',
    doi: '10.1145/3394885.3431539',
  },
  drmap: {
    author: PUTRA,
    title:
      'DRMap: A Generic DRAM Data Mapping Policy for Energy-Efficient Processing of Convolutional Neural Networks',
    booktitle: 'DAC',
    year: '2020',
  },
  xor: {
    author: 'Z. Zhang and Z. Zhu and X. Zhang',
    title:
      'A Permutation-based Page Interleaving Scheme to Reduce Row-buffer Conflicts and Exploit Data Locality',
    booktitle: 'MICRO',
    pages: '32-41',
    year: '2000',
  },
  minimalist: {
    author: 'D. Kaseridis and J. Stuecheli and L. K. John',
    title: 'Minimalist Open-page: A DRAM Page-mode Scheduling Policy for the Many-core Era',
    booktitle: 'MICRO',
    pages: '24-35',
    year: '2011',
  },
  bitReversal: {
    author: 'J. Shao and B. T. Davis',
    title: 'The Bit-reversal SDRAM Address Mapping',
    booktitle: 'SCOPES',
    year: '2005',
  },
  dream: {
    author: 'M. Ghasempour and A. Jaleel and J. Garside and M. Luján',
    title: 'DReAM: Dynamic Re-arrangement of Address Mapping to Improve the Performance of DRAMs',
    booktitle: 'MEMSYS',
    pages: '362-373',
    year: '2016',
  },
  nnamc: {
    author: 'R. Wei and C. Li and C. Chen and G. Sun and M. He',
    title: 'Memory Access Optimization of a Neural Network Accelerator Based on Memory Controller',
    journal: 'Electronics',
    volume: '10',
    number: '4',
    pages: '438',
    year: '2021',
  },
  rolling: {
    author:
      'Q. Cheng and H. Zhang and Q. Li and Y. Liang and M. Zhang and Z. Chen and R. Zhang and J. Xiong and M. Huang and L. Lin and M. Hashimoto',
    title:
      'A Scalable External Memory Access and On-Chip Storage Architecture for Edge-AI Accelerators: Multi-Path Rolling Data Refresh and Layer-Wise Bank Allocation',
    publisher: 'IEEE',
    year: '2025',
  },
  autoopt: {
    author: 'H. Kim and C.-G. Lyuh and Y. Kwon',
    title:
      'Automated optimization for memory-efficient high-performance deep neural network accelerators',
    journal: 'ETRI Journal',
    volume: '42',
    number: '4',
    pages: '505-517',
    year: '2020',
    doi: '10.4218/etrij.2020-0125',
  },
} satisfies Record<string, Reference>

function formatReference({
  author,
  title,
  journal,
  booktitle,
  publisher,
  volume,
  number,
  pages,
  year,
}: Reference): string {
  const names = author.split(' and ')
  const short = names.length > 5 || names.includes('others')
  const by = short ? `${names[0]} et al.` : `${names.slice(0, -1).join(', ')} and ${names.at(-1)}`
  const venue = booktitle
    ? `${booktitle} ${year}`
    : `${journal ? `${journal} ${volume}(${number})` : publisher}, ${year}`
  return `${by}, "${title}", ${venue}${pages ? `, pp. ${pages}` : ''}`
}

/** Each reference in a line of text. */
export const CITATIONS = Object.fromEntries(
  Object.entries(REFERENCES).map(([key, reference]) => [key, formatReference(reference)]),
) as Record<keyof typeof REFERENCES, string>

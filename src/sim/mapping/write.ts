import { countAddressBits, type BitMatrix, FIELD_ABBREVIATIONS, FIELDS } from './matrix'

export const MAP_WARNING =
  'Ramulator 1 reads a .map file only for DDR3, and uses its own mapping for any other standard.'

/** In Ramulator 1's format, which `readMapFile` reads. Source bit 0 is the lowest above the burst. */
export function toMapFile(matrix: BitMatrix): string {
  const lines = Object.entries(FIELD_ABBREVIATIONS).flatMap(([short, field]) => {
    const name = short.replace(/^./, (first) => first.toUpperCase())
    return matrix[field!].flatMap((sources, bit) =>
      sources.length > 0 ? `${name} ${bit} = ${sources.join(' ')}` : [],
    )
  })
  return [`# ${MAP_WARNING}`, ...lines, ''].join('\n')
}

/** A combinational module from a byte address to each field that the DRAM has. */
export function toSystemVerilog(matrix: BitMatrix, burstBytes: number): string {
  const offset = Math.log2(burstBytes)
  const present = FIELDS.filter((field) => matrix[field].length > 0)
  const ports = [
    `input  logic [${offset + countAddressBits(matrix) - 1}:0] address`,
    ...present.map((field) => `output logic [${matrix[field].length - 1}:0] ${field}`),
  ]
  const assignments = present.flatMap((field) =>
    matrix[field].map(
      (sources, bit) =>
        `  assign ${field}[${bit}] = ${sources.map((source) => `address[${offset + source}]`).join(' ^ ') || "1'b0"};`,
    ),
  )
  return [
    `// The address counts bytes. A column counts bursts of ${burstBytes}, and a bank counts within its group.`,
    'module bankwise_mapping (',
    ports.map((port) => `  ${port}`).join(',\n'),
    ');',
    ...assignments,
    'endmodule',
    '',
  ].join('\n')
}

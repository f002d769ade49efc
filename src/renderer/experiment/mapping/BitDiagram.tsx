import { Table } from '@mantine/core'
import type { ReactNode } from 'react'
import { type BitMap, listBitUses } from '../../../shared/text/bit-map'
import { FIELD_NAMES } from '../../../shared/text/places'
import { countAddressBits, readBit, type Field } from '../../../sim/mapping/matrix'

const FIELD_COLORS: Record<Field, string> = {
  channel: 'grape.1',
  rank: 'pink.1',
  bankgroup: 'yellow.2',
  bank: 'orange.2',
  row: 'blue.1',
  column: 'green.1',
}

interface Props {
  readonly maps: readonly BitMap[]
  /** The address bits within a burst. */
  readonly offsetBits: number
  /** The burst whose bits are shown, if any. */
  readonly burst: number | undefined
}

export function BitDiagram({ maps, offsetBits, burst }: Props): ReactNode {
  const count = Math.max(...maps.map(({ matrix }) => countAddressBits(matrix)))
  const sources = Array.from({ length: count }, (_, index) => count - 1 - index)
  return (
    <Table.ScrollContainer minWidth={700} type="native">
      <Table aria-label="Address bits" className="bits" withColumnBorders>
        <Table.Thead>
          <Table.Tr>
            <Table.Th>Address bit</Table.Th>
            {sources.map((source) => (
              <Table.Th key={source}>
                {source + offsetBits}
                {burst !== undefined && (
                  <div style={{ fontWeight: 400 }}>{readBit(burst, source)}</div>
                )}
              </Table.Th>
            ))}
          </Table.Tr>
        </Table.Thead>
        <Table.Tbody>
          {maps.map(({ label, matrix }) => (
            <Table.Tr key={label}>
              <Table.Th scope="row">{label}</Table.Th>
              {sources.map((source) => {
                const uses = listBitUses(matrix, source)
                return (
                  <Table.Td
                    key={source}
                    bg={uses[0] && FIELD_COLORS[uses[0].field]}
                    title={uses
                      .map(({ field, bit }) => `${field} bit ${bit}`)
                      .join(', and XORed onto ')}
                  >
                    {uses.map(({ field, bit }, index) => (
                      <div key={field + bit} className={index > 0 ? 'xored' : undefined}>
                        {FIELD_NAMES[field].short}
                        {bit}
                      </div>
                    ))}
                  </Table.Td>
                )
              })}
            </Table.Tr>
          ))}
        </Table.Tbody>
      </Table>
    </Table.ScrollContainer>
  )
}

import { Table, Text, TextInput } from '@mantine/core'
import { type ReactNode, useState } from 'react'
import { type BitMap, decodeTyped, formatAddress } from '../../../shared/text/bit-map'
import { FIELDS } from '../../../sim/mapping/matrix'
import { Panel } from '../../components/Panel'
import { BitDiagram } from './BitDiagram'

interface Props {
  readonly maps: readonly BitMap[]
  readonly burstBytes: number
}

/** Which bits go where under each mapping, and where one address lands. */
export function BitsPanel({ maps, burstBytes }: Props): ReactNode {
  const [typed, setTyped] = useState('')
  const { rows, burst, problem } = decodeTyped(typed, maps, burstBytes)
  const fields = FIELDS.filter((field) => maps.some(({ matrix }) => matrix[field].length > 0))
  const body = rows.map(({ label, byte, place }) => [
    label,
    formatAddress(byte),
    ...fields.map((field) => place[field]),
  ])
  return (
    <Panel title="Address bits">
      <Text size="sm" c="dimmed">
        Each bit of the byte address goes to a channel (Ch), rank (Ra), bank group (Bg), bank (Ba),
        row (Ro) or column (Co) bit. It is also XORed onto any that is listed below that one. A
        column is one burst, and a bank counts within its group.
      </Text>
      <BitDiagram maps={maps} offsetBits={Math.log2(burstBytes)} burst={burst} />
      <TextInput
        label="Decode an address"
        description="Or give a place, for its address under each mapping."
        placeholder="0x12345678, or bankgroup 2, bank 1, row 7"
        w={480}
        value={typed}
        error={problem}
        onChange={(event) => setTyped(event.target.value)}
      />
      {body.length > 0 && (
        <Table
          aria-label="Decoded address"
          fz={13}
          maw={720}
          verticalSpacing={2}
          data={{ head: ['Mapping', 'Burst at', ...fields], body }}
        />
      )}
    </Panel>
  )
}

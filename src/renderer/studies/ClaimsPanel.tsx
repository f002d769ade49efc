import { Badge, SegmentedControl, Table, Text } from '@mantine/core'
import { type ReactNode, useState } from 'react'
import {
  CLAIM_HEADER,
  claimCells,
  describeClaims,
  judgeClaim,
  VERDICTS,
} from '../../shared/text/study'
import { groupBy } from '../../sim/base/group-by'
import type { Claim } from '../../sim/study/report'
import { Panel } from '../components/Panel'

const COLORS = { agrees: 'teal', differs: 'orange', 'no value': 'gray', 'paper only': 'gray' }

export function ClaimsPanel({ claims }: { readonly claims: readonly Claim[] }): ReactNode {
  const [shown, setShown] = useState('all')
  const groups = groupBy(
    claims.filter((claim) => shown === 'all' || judgeClaim(claim) === shown),
    ({ what, why }) => what + why,
  )
  return (
    <Panel
      title="Claims"
      actions={
        <SegmentedControl size="xs" data={['all', ...VERDICTS]} value={shown} onChange={setShown} />
      }
    >
      <Text size="sm" c="dimmed">
        {describeClaims(claims)}
      </Text>
      <Table.ScrollContainer minWidth={640} maxHeight={520} type="native" tabIndex={0}>
        <Table className="numbers" stickyHeader fz={13} verticalSpacing={2}>
          <Table.Thead>
            <Table.Tr>
              {['Claim', 'Kind', ...CLAIM_HEADER, 'Verdict'].map((name) => (
                <Table.Th key={name}>{name}</Table.Th>
              ))}
            </Table.Tr>
          </Table.Thead>
          {[...groups].map(([key, members]) => (
            <Table.Tbody key={key}>
              <Table.Tr bg="var(--shade)">
                <Table.Td colSpan={CLAIM_HEADER.length + 3}>
                  <b>{members[0]!.what}.</b> {members[0]!.why}
                </Table.Td>
              </Table.Tr>
              {members.map((claim) => (
                <Table.Tr key={claim.id}>
                  {[claim.id, claim.kind, ...claimCells(claim)].map((text, column) => (
                    <Table.Td key={column}>{text}</Table.Td>
                  ))}
                  <Table.Td>
                    <Badge size="sm" variant="light" color={COLORS[judgeClaim(claim)]}>
                      {judgeClaim(claim)}
                    </Badge>
                  </Table.Td>
                </Table.Tr>
              ))}
            </Table.Tbody>
          ))}
        </Table>
      </Table.ScrollContainer>
    </Panel>
  )
}

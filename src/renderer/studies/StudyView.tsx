import { List, SimpleGrid, Table } from '@mantine/core'
import { type ReactNode, useMemo } from 'react'
import { buildStudyFigure } from '../../shared/figure/of-study'
import type { StudyResults } from '../../shared/records/records'
import { describeCell } from '../../shared/text/study'
import type { StudyTable } from '../../sim/study/study'
import { Chart } from '../components/Chart'
import { Panel } from '../components/Panel'
import { FigureExport } from '../figure/FigureExport'
import { ClaimsPanel } from './ClaimsPanel'
import { CopyPanel } from './CopyPanel'

export function StudyView({ results }: { readonly results: StudyResults }): ReactNode {
  const { study, claims, figures, tables, remarks, experiments } = results
  return (
    <>
      <ClaimsPanel claims={claims} />
      <SimpleGrid cols={{ base: 1, lg: 2 }}>
        {figures.map((figure) => (
          <FigurePanel key={figure.name} study={study} figure={figure} />
        ))}
      </SimpleGrid>
      {tables.map((table) => (
        <TablePanel key={table.name} table={table} />
      ))}
      <SimpleGrid cols={{ base: 1, md: 2 }}>
        <Panel title="Notes">
          <List size="sm" spacing={6}>
            {remarks.map((remark) => (
              <List.Item key={remark}>{remark}</List.Item>
            ))}
          </List>
        </Panel>
        <CopyPanel experiments={experiments} />
      </SimpleGrid>
    </>
  )
}

function FigurePanel({
  study,
  figure,
}: {
  study: string
  figure: StudyResults['figures'][number]
}): ReactNode {
  const drawn = useMemo(() => buildStudyFigure(figure), [figure])
  return (
    <Panel
      title={figure.title}
      actions={<FigureExport source={{ figure: drawn }} title={`${study} ${figure.name}`} wide />}
    >
      <Chart figure={drawn} plotHeight={220} />
    </Panel>
  )
}

function TablePanel({ table: { title, header, rows } }: { table: StudyTable }): ReactNode {
  const body = rows.map((row) => row.map(describeCell))
  const compared = rows
    .flat()
    .some((entry) => typeof entry !== 'string' && entry.residual !== undefined)
  const caption = compared ? 'In brackets: our value less the printed one.' : undefined
  return (
    <Panel title={title}>
      <Table.ScrollContainer minWidth={320} type="native" tabIndex={0}>
        <Table
          className="numbers"
          highlightOnHover
          fz={13}
          verticalSpacing={2}
          data={{ head: [...header], body, caption }}
        />
      </Table.ScrollContainer>
    </Panel>
  )
}

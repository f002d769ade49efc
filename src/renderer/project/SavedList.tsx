import { Anchor, Checkbox, Group, SimpleGrid, Stack, Text } from '@mantine/core'
import { type ReactNode, useState } from 'react'
import { Link } from 'wouter'
import { runsIn } from '../../shared/api/saved'
import { grouped } from '../../sim/base/math'
import { api } from '../api'
import { Empty } from '../components/Empty'
import { Panel } from '../components/Panel'
import { SaveButton } from '../components/SaveButton'
import { useSavedIn } from '../queries'
import { SavedMenu } from './saved'

export function SavedList({ projectId }: { readonly projectId: string }): ReactNode {
  const [withDeleted, setWithDeleted] = useState(false)
  const { data } = useSavedIn(projectId, withDeleted, true)
  const list = (kind: 'view' | 'figure', empty: string): ReactNode => {
    const items = data?.filter(({ definition }) => definition.kind === kind)
    if (items?.length === 0) return <Empty>{empty}</Empty>
    return items?.map((saved) => (
      <Group key={saved.id} wrap="nowrap" gap="xs">
        <Anchor
          component={Link}
          href={`/${kind}s/${saved.id}`}
          size="sm"
          fw={550}
          flex={1}
          className="wraps"
        >
          {saved.name}
        </Anchor>
        <Text size="xs" c="dimmed">
          {saved.deleted ? 'In the trash' : `Runs: ${grouped(runsIn(saved.definition).length)}`}
        </Text>
        <SavedMenu saved={saved} />
      </Group>
    ))
  }
  const exportAll = data?.some(({ definition }) => definition.kind === 'figure') && (
    <SaveButton name="figures" ending="zip" make={() => api.figures.exportAll({ projectId })}>
      Export all
    </SaveButton>
  )
  return (
    <Stack gap="sm">
      <SimpleGrid cols={2}>
        <Panel title="Views">
          {list('view', 'Tick some runs or experiments, compare them, and choose Save view.')}
        </Panel>
        <Panel title="Figures" actions={exportAll}>
          {list('figure', 'Choose Export beside any chart, and then Edit as a figure.')}
        </Panel>
      </SimpleGrid>
      <Checkbox
        size="xs"
        label="Show those in the trash"
        checked={withDeleted}
        onChange={({ target }) => setWithDeleted(target.checked)}
      />
    </Stack>
  )
}

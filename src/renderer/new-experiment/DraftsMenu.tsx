import { Anchor, Box, Button, Group, Popover, Stack, Text } from '@mantine/core'
import { IconTrash } from '@tabler/icons-react'
import { useQuery } from '@tanstack/react-query'
import { type ReactNode, useState } from 'react'
import { Link } from 'wouter'
import type { StoredDraft } from '../../shared/api/contracts/drafts'
import { InputError } from '../../sim/base/errors'
import { api } from '../api'
import { attempt } from '../changes'
import { IconButton } from '../components/IconButton'
import { IDLE_POLL_MS, queries, useImportedWorkloads } from '../queries'
import { recordChange } from '../undo'
import { draftIn } from './draft'
import { buildDraftAddress, isExperimentKey } from './draft-keys'
import { discardOpenDraft, type OpenDraft } from './open-draft'

type Listed = StoredDraft & { readonly experiment: string | null }

interface Props {
  readonly projectId: string
  /** The draft that is on the screen. */
  readonly open?: OpenDraft | undefined
}

function refreshDrafts(): Promise<void> {
  return queries.invalidateQueries({ queryKey: ['drafts'] })
}

function describeOrigin({ key, experiment }: Listed): string {
  if (isExperimentKey(key)) return `Changes ${experiment ?? 'a deleted experiment'}`
  if (key.startsWith('file')) return 'From a file'
  return key.startsWith('version') ? 'Set aside when two tabs differed' : 'New experiment'
}

async function discard(projectId: string, { key, text }: Listed, title: string): Promise<void> {
  const remove = async (): Promise<void> => {
    const isGone = await api.drafts.discard({ projectId, key, text })
    await refreshDrafts()
    if (!isGone) throw new InputError('The draft was changed in the meantime, so it stays.')
  }
  const restore = async (): Promise<void> => {
    await api.drafts.save({ projectId, key, text, base: null, writer: crypto.randomUUID() })
    await refreshDrafts()
  }
  await remove()
  recordChange({
    what: `discarded the draft ${title}`,
    undo: restore,
    redo: remove,
    announce: true,
  })
}

/** A button that lists a project's drafts, to open or discard. It is absent while there are none. */
export function DraftsMenu({ projectId, open }: Props): ReactNode {
  const [opened, setOpened] = useState(false)
  const { data: drafts = [] } = useQuery({
    queryKey: ['drafts', projectId],
    queryFn: () => api.drafts.list({ projectId }),
    refetchInterval: IDLE_POLL_MS,
  })
  if (drafts.length === 0 && !open) return null
  const toggle = (): void => void refreshDrafts().then(() => setOpened(!opened))
  return (
    <Popover
      opened={opened}
      onChange={setOpened}
      position="bottom-end"
      shadow="md"
      trapFocus
      returnFocus
    >
      <Popover.Target>
        <Button variant="default" onClick={toggle}>{`Drafts (${drafts.length})`}</Button>
      </Popover.Target>
      <Popover.Dropdown w={420} mah="70vh" style={{ overflowY: 'auto' }}>
        <Stack gap="sm">
          {drafts.map((draft) => (
            <DraftRow
              key={draft.key}
              projectId={projectId}
              open={open}
              draft={draft}
              onDone={() => setOpened(false)}
            />
          ))}
          <Text size="xs" c="dimmed">
            A draft is stored as you type, until you run or discard it.
          </Text>
        </Stack>
      </Popover.Dropdown>
    </Popover>
  )
}

function DraftRow({
  projectId,
  open,
  draft,
  onDone,
}: Props & { readonly draft: Listed; readonly onDone: () => void }): ReactNode {
  const imported = useImportedWorkloads().data
  const fields = draftIn(draft.text)
  const workloads = fields?.workloads.map(
    (workload) => imported?.find((each) => each.workload === workload)?.fileName ?? workload,
  )
  const title = [fields?.name, workloads?.join(', ')].find(Boolean) ?? 'Unnamed'
  // During a conflict, the text on the screen is the one that was set aside.
  const isShown = draft.key === (open?.saver.read().conflict?.ownKey ?? open?.id.key)
  const changed = new Date(draft.changedAt).toLocaleString([], {
    dateStyle: 'medium',
    timeStyle: 'short',
  })
  const remove = (): void => {
    onDone()
    void attempt(() =>
      open && isShown ? discardOpenDraft(open) : discard(projectId, draft, title),
    )
  }
  return (
    <Group wrap="nowrap" gap="xs">
      <Box flex={1} miw={0}>
        <Anchor
          component={Link}
          href={buildDraftAddress({ projectId, key: draft.key })}
          size="sm"
          display="block"
          truncate
          onClick={onDone}
        >
          {title}
        </Anchor>
        <Text size="xs" c="dimmed" className="wraps">
          {[describeOrigin(draft), isShown ? 'open here' : changed].join(' · ')}
        </Text>
      </Box>
      <IconButton label={`Discard the draft ${title}`} icon={IconTrash} onClick={remove} />
    </Group>
  )
}

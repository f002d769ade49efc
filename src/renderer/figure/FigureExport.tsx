import { Button, Group, Modal, Stack } from '@mantine/core'
import { IconDownload, IconPencil } from '@tabler/icons-react'
import { useMutation } from '@tanstack/react-query'
import { type ReactNode, useState } from 'react'
import { useLocation } from 'wouter'
import { MOST_PANELS, type Sheet, type Source } from '../../shared/api/saved'
import { api } from '../api'
import { ViewCaveats } from '../compare/ChartCaveats'
import { Choose } from '../components/Choose'
import { Problem } from '../components/Problem'
import { refresh, useSavedIn } from '../queries'
import { useCurrentProject } from '../useVisit'
import { addPanel } from './edit-figure'
import { openFigure } from './open-figure'
import { PageControls } from './PageControls'
import { Preview } from './Preview'
import { SaveAs } from './SaveAs'

interface Props {
  readonly source: Source
  readonly title: string
  readonly wide?: boolean
  /** The project of its runs. Left out, the project that was last worked in. */
  readonly projectId?: string
}

/** The button beside every chart, which saves it as a file or makes it a figure of the project. */
export function FigureExport(props: Props): ReactNode {
  const [open, setOpen] = useState(false)
  return (
    <>
      <Button
        size="xs"
        variant="light"
        flex="none"
        leftSection={<IconDownload size={15} />}
        onClick={() => setOpen(true)}
      >
        Export
      </Button>
      <Modal
        opened={open}
        onClose={() => setOpen(false)}
        title="Export figure"
        size={780}
        yOffset={16}
      >
        <Dialog {...props} onClose={() => setOpen(false)} />
      </Modal>
    </>
  )
}

function Dialog({
  source,
  title,
  wide,
  projectId: given,
  onClose,
}: Props & { onClose: () => void }): ReactNode {
  const [page, setPage] = useState<Partial<Sheet>>({})
  const panel = { source, edits: {} }
  const sheet: Sheet = {
    kind: 'figure',
    style: 'ieee',
    columns: wide ? 2 : 1,
    plotInches: 1.6,
    across: 1,
    panels: [panel],
    ...page,
  }
  const current = useCurrentProject()
  const projectId = given ?? current?.id
  const figures = (useSavedIn(projectId, false, true).data ?? []).flatMap(
    ({ id, name, definition }) =>
      definition.kind === 'figure' && definition.panels.length < MOST_PANELS
        ? { value: id, label: name, definition }
        : [],
  )
  const [into, setInto] = useState<string>()
  const [, navigate] = useLocation()
  const keep = useMutation({
    async mutationFn() {
      const figure = figures.find(({ value }) => value === into)
      if (figure) {
        await addPanel(openFigure(figure.value, figure.definition), panel)
        return figure.value
      }
      const home = projectId ?? (await api.projects.create({ name: 'Figures', reuse: true })).id
      return (
        await api.saved.create({ projectId: home, name: title.slice(0, 190), definition: sheet })
      ).id
    },
    onSuccess: (id) => refresh().then(() => navigate(`/figures/${id}`)),
  })
  return (
    <Stack gap="sm">
      <Group align="end" gap="xs">
        <PageControls sheet={sheet} onChange={(change) => setPage({ ...page, ...change })} />
        <Choose
          label="Keep it in"
          placeholder="A new figure"
          clearable
          flex={1}
          options={figures}
          value={into}
          onChange={setInto}
        />
        <Button
          size="xs"
          variant="default"
          leftSection={<IconPencil size={15} />}
          loading={keep.isPending}
          onClick={() => keep.mutate()}
        >
          Edit as a figure
        </Button>
      </Group>
      <Problem error={keep.error} />
      {'runs' in source && <ViewCaveats view={source} />}
      <Preview sheet={sheet} />
      <SaveAs sheet={sheet} title={title} onSaved={onClose} />
    </Stack>
  )
}

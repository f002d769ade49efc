import { Button, Group, Text } from '@mantine/core'
import { IconDownload } from '@tabler/icons-react'
import { useMutation } from '@tanstack/react-query'
import { type ReactNode, useState } from 'react'
import { type Format, FORMATS } from '../../shared/figure/options'
import { runsIn, type Sheet } from '../../shared/api/saved'
import { api } from '../api'
import { Problem } from '../components/Problem'
import { Segments } from '../components/Segments'
import { saveFile } from '../files'

const ABOUT: Record<Format, readonly [name: string, help: string]> = {
  pdf: ['PDF', 'Vectors, with the font embedded.'],
  svg: ['SVG', 'Vectors. It only names its font.'],
  png: ['PNG', '600 dots to the inch.'],
  csv: ['CSV', "The figure's numbers, in full."],
  tex: ['LaTeX', 'The same as a booktabs table.'],
  bib: ['BibTeX', 'The papers behind these schemes.'],
}

export function SaveAs({
  sheet,
  title,
  onSaved,
}: {
  readonly sheet: Sheet
  readonly title: string
  readonly onSaved?: () => void
}): ReactNode {
  const [format, setFormat] = useState<Format>('pdf')
  const save = useMutation({
    mutationFn: async () =>
      saveFile(await api.figures.export({ sheet, title, format }), title, format),
    onSuccess: onSaved,
  })
  const formats = FORMATS.filter((each) => each !== 'bib' || runsIn(sheet).length > 0)
  return (
    <>
      <Problem error={save.error} />
      <Group gap="sm">
        <Segments
          label="Format"
          bare
          options={formats.map((each) => [each, ABOUT[each][0]])}
          value={format}
          onChange={setFormat}
        />
        <Text size="xs" c="dimmed" flex={1}>
          {ABOUT[format][1]}
        </Text>
        <Button
          leftSection={<IconDownload size={17} />}
          loading={save.isPending}
          onClick={() => save.mutate()}
        >
          {`Save ${ABOUT[format][0]}`}
        </Button>
      </Group>
    </>
  )
}

import {
  Button,
  Center,
  Group,
  Input,
  Modal,
  Paper,
  SegmentedControl,
  Stack,
  Text,
} from '@mantine/core'
import { IconDownload } from '@tabler/icons-react'
import { keepPreviousData, useMutation, useQuery } from '@tanstack/react-query'
import { type ReactNode, useId, useState } from 'react'
import { type FigureOptions, type Format, STYLES, WIDTH_INCHES } from '../../shared/figure/options'
import { dataUrlOf, saveFile } from '../files'
import { Loaded } from './Loaded'
import { Problem } from './Problem'

type Options<F> = Omit<FigureOptions, 'format'> & { readonly format: F | 'png' | 'pdf' }

interface Props<F extends Format> {
  /** The file's name, without its ending. */
  readonly name: string
  readonly formats: readonly F[]
  readonly wide?: boolean
  readonly render: (options: Options<F>) => Promise<Blob>
  readonly onClose: () => void
}

export function ExportButton({ onClick }: { readonly onClick: () => void }): ReactNode {
  return (
    <Button size="xs" variant="light" leftSection={<IconDownload size={15} />} onClick={onClick}>
      Export
    </Button>
  )
}

export function ExportDialog<F extends Format>({
  name,
  formats,
  wide,
  render,
  onClose,
}: Props<F>): ReactNode {
  const [options, setOptions] = useState<Options<F>>({
    format: 'pdf',
    style: 'ieee',
    columns: wide ? 2 : 1,
  })
  const { format, style, columns } = options
  const preview = useQuery({
    queryKey: ['preview', useId(), style, columns],
    queryFn: async () => ({
      url: await dataUrlOf(await render({ ...options, format: 'png' })),
      inches: WIDTH_INCHES[style][columns],
    }),
    placeholderData: keepPreviousData,
    gcTime: 0,
  })
  const save = useMutation({
    mutationFn: async () => saveFile(await render(options), name, format),
    onSuccess: onClose,
  })
  const upper = <Word extends string>(value: Word): { value: Word; label: string } => ({
    value,
    label: value.toUpperCase(),
  })
  return (
    <Modal
      opened
      onClose={onClose}
      title="Export figure"
      size={780}
      centered
      closeButtonProps={{ 'aria-label': 'Close' }}
    >
      <Stack>
        <Group gap="lg">
          <Field label="Format">
            <SegmentedControl
              data={formats.map(upper<Options<F>['format']>)}
              value={format}
              onChange={(value) => setOptions({ ...options, format: value })}
            />
          </Field>
          <Field label="Style">
            <SegmentedControl
              data={STYLES.map(upper)}
              value={style}
              onChange={(value) => setOptions({ ...options, style: value })}
            />
          </Field>
          <Field label="Width">
            <SegmentedControl
              data={([1, 2] as const).map((value) => ({
                value,
                label: `${value === 1 ? 'Column' : 'Page'}, ${WIDTH_INCHES[style][value]} in`,
              }))}
              value={columns}
              onChange={(value) => setOptions({ ...options, columns: value })}
            />
          </Field>
        </Group>
        <Paper bg="gray.1" p="md">
          <Center mih={260}>
            <Loaded query={preview}>
              {({ url, inches }) => (
                <img src={url} alt="Preview of the figure" style={{ width: `${inches}in` }} />
              )}
            </Loaded>
          </Center>
        </Paper>
        <Problem error={save.error} />
        <Group justify="space-between">
          <Text size="sm" c="dimmed">
            {format === 'csv'
              ? 'The numbers behind this figure, unscaled.'
              : 'Shown at its printed size.'}
          </Text>
          <Button
            leftSection={<IconDownload size={17} />}
            loading={save.isPending}
            onClick={() => save.mutate()}
          >
            {`Save ${format.toUpperCase()}`}
          </Button>
        </Group>
      </Stack>
    </Modal>
  )
}

function Field({ label, children }: { label: string; children: ReactNode }): ReactNode {
  return (
    <Input.Wrapper label={label} labelElement="div" role="group" aria-label={label}>
      <div>{children}</div>
    </Input.Wrapper>
  )
}

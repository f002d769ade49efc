import { Button, Text } from '@mantine/core'
import { IconDownload } from '@tabler/icons-react'
import { useMutation } from '@tanstack/react-query'
import type { ReactNode } from 'react'
import { saveFile } from '../files'

interface Props {
  readonly name: string
  readonly ending: string
  readonly make: () => Promise<Blob>
  readonly children: string
}

/** Saves a file that has no options and no preview. */
export function SaveButton({ name, ending, make, children }: Props): ReactNode {
  const save = useMutation({ mutationFn: make, onSuccess: (file) => saveFile(file, name, ending) })
  return (
    <>
      {save.error && (
        <Text size="sm" c="var(--mantine-color-error)" role="alert">
          {save.error.message}
        </Text>
      )}
      <Button
        size="xs"
        variant="light"
        leftSection={<IconDownload size={15} />}
        loading={save.isPending}
        onClick={() => save.mutate()}
      >
        {children}
      </Button>
    </>
  )
}

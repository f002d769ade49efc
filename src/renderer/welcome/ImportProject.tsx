import { Alert, Anchor, FileInput } from '@mantine/core'
import { useMutation, useQueryClient } from '@tanstack/react-query'
import type { ReactNode } from 'react'
import { Link, useLocation } from 'wouter'
import { api } from '../api'

export function ImportProject(): ReactNode {
  const [, navigate] = useLocation()
  const queries = useQueryClient()
  const { mutate, data, error, isPending } = useMutation({
    mutationFn: (file: File) => api.projects.import({ fileName: file.name, content: file }),
    async onSuccess({ project, warnings }) {
      await queries.invalidateQueries()
      if (warnings.length === 0) navigate(`/projects/${project.id}`)
    },
  })
  return (
    <>
      <FileInput
        label="Or import one"
        placeholder={isPending ? 'Importing…' : 'A .bankwise file'}
        value={null}
        disabled={isPending}
        error={error?.message}
        onChange={(file) => file && mutate(file)}
      />
      {data && (
        <Alert color="yellow" style={{ overflowWrap: 'anywhere' }}>
          {data.warnings.join(' ')}{' '}
          <Anchor component={Link} href={`/projects/${data.project.id}`} inherit>
            Open the project
          </Anchor>
        </Alert>
      )}
    </>
  )
}

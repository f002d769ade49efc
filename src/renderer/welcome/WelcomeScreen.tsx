import { Button, FileInput, Group, Paper, Stack, Text, TextInput, Title } from '@mantine/core'
import { IconChartBar } from '@tabler/icons-react'
import { useMutation } from '@tanstack/react-query'
import { type ReactNode, useState } from 'react'
import { useLocation } from 'wouter'
import { api } from '../api'
import { Problem } from '../components/Problem'
import { importProject } from '../project/import-project'
import { refresh } from '../queries'

export function WelcomeScreen(): ReactNode {
  const [name, setName] = useState('')
  const [, navigate] = useLocation()
  const onSuccess = async (path: string): Promise<void> => refresh().then(() => navigate(path))
  const example = useMutation({
    mutationFn: async () => `/views/${await api.projects.example()}`,
    onSuccess,
  })
  const create = useMutation({
    mutationFn: async () => `/projects/${(await api.projects.create({ name })).id}/new`,
    onSuccess,
  })
  const read = useMutation({
    mutationFn: (file: File) => importProject(file, navigate),
  })
  return (
    <Stack maw={720} mx="auto" mt="8vh" gap="lg">
      <div>
        <Title order={1}>Start a project</Title>
        <Text c="dimmed">
          Bring a network or a trace, compare schemes on one DRAM engine, and export the figure for
          your paper. Everything stays on this machine.
        </Text>
      </div>
      <Paper
        component="form"
        withBorder
        p="lg"
        onSubmit={(event) => {
          event.preventDefault()
          create.mutate()
        }}
      >
        <Group align="flex-start">
          <TextInput
            label="Project name"
            placeholder="Buffer study"
            flex={1}
            autoFocus
            maxLength={200}
            value={name}
            onChange={(event) => setName(event.target.value)}
            error={create.error?.message}
          />
          <Button type="submit" mt={25} disabled={!name.trim()} loading={create.isPending}>
            Create project
          </Button>
        </Group>
      </Paper>
      <Paper withBorder p="lg">
        <Group justify="space-between" wrap="nowrap">
          <div>
            <Title order={2}>New here?</Title>
            <Text size="sm" c="dimmed">
              The example compares five papers on three networks. It runs in a few seconds, and has
              a sweep and a figure to take apart.
            </Text>
          </div>
          <Button
            variant="light"
            flex="none"
            leftSection={<IconChartBar size={17} />}
            loading={example.isPending}
            onClick={() => example.mutate()}
          >
            Open the example
          </Button>
        </Group>
        <Problem error={example.error} />
      </Paper>
      <Paper withBorder p="lg">
        <FileInput
          label="Import a project"
          placeholder={
            read.isPending ? 'Importing…' : 'Choose a .bankwise file, or drop it anywhere'
          }
          value={null}
          disabled={read.isPending}
          error={read.error?.message}
          onChange={(file) => file && read.mutate(file)}
        />
      </Paper>
    </Stack>
  )
}

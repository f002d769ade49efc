import {
  Button,
  Group,
  Paper,
  SimpleGrid,
  Stack,
  Text,
  TextInput,
  ThemeIcon,
  Title,
} from '@mantine/core'
import { IconChartBar, IconFileImport, IconFileTypePdf } from '@tabler/icons-react'
import { useMutation, useQueryClient } from '@tanstack/react-query'
import { type ReactNode, useState } from 'react'
import { useLocation } from 'wouter'
import { api } from '../api'
import { ImportProject } from './ImportProject'

const STEPS = [
  {
    Icon: IconFileImport,
    title: 'Bring a network',
    text: 'Drop an ONNX file, or pick a bundled network.',
  },
  {
    Icon: IconChartBar,
    title: 'Compare schemes',
    text: 'One cost model and one DRAM engine for all of them.',
  },
  {
    Icon: IconFileTypePdf,
    title: 'Export a figure',
    text: 'A vector PDF at the width of your column.',
  },
]

export function WelcomeScreen(): ReactNode {
  const [name, setName] = useState('')
  const [, navigate] = useLocation()
  const queries = useQueryClient()
  const create = useMutation({
    mutationFn: () => api.projects.create({ name }),
    async onSuccess({ id }) {
      await queries.invalidateQueries({ queryKey: ['projects'] })
      navigate(`/projects/${id}/new`)
    },
  })
  return (
    <Stack maw={720} mx="auto" mt="12vh" gap="xl">
      <div>
        <Title order={1}>Start a project</Title>
        <Text c="dimmed">
          A project holds the experiments of one paper or design. It stays on this machine.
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
      <ImportProject />
      <SimpleGrid cols={3} spacing="lg">
        {STEPS.map(({ Icon, title, text }) => (
          <Stack key={title} gap={4}>
            <ThemeIcon variant="light" size="lg" mb={4}>
              <Icon size={20} />
            </ThemeIcon>
            <Text fw={600}>{title}</Text>
            <Text size="sm" c="dimmed">
              {text}
            </Text>
          </Stack>
        ))}
      </SimpleGrid>
    </Stack>
  )
}

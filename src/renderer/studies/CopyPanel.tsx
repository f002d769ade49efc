import { Autocomplete, Button, Group, Text } from '@mantine/core'
import { IconCopy } from '@tabler/icons-react'
import { useQueryClient } from '@tanstack/react-query'
import { type ReactNode, useState } from 'react'
import { useLocation } from 'wouter'
import type { StudyResults } from '../../shared/records/records'
import { api } from '../api'
import { Panel } from '../components/Panel'
import { useProjects } from '../queries'
import { YamlEditor } from '../components/YamlEditor'

async function check(yaml: string, fileName: string): Promise<string> {
  return `Runs: ${(await api.experiments.read({ fileName, yaml })).runCount}`
}

/** Opens a study's experiment to be changed, and runs it in a project. */
export function CopyPanel({ experiments }: Pick<StudyResults, 'experiments'>): ReactNode {
  const projects = useProjects().data?.map(({ name }) => name) ?? []
  const [project, setProject] = useState(projects[0] ?? 'Studies')
  const [open, setOpen] = useState<StudyResults['experiments'][number]>()
  const [, navigate] = useLocation()
  const queries = useQueryClient()
  const run = async (file: File): Promise<void> => {
    const source = await file.text()
    const { spec } = await api.experiments.read({ fileName: file.name, yaml: source })
    const { id: projectId } = await api.projects.create({ name: project, reuse: true })
    const { id } = await api.experiments.create({ projectId, spec, source })
    for (const key of ['projects', 'experiments'])
      void queries.invalidateQueries({ queryKey: [key] })
    navigate(`/experiments/${id}`)
  }
  return (
    <Panel title="Experiments">
      <Text size="sm" c="dimmed">
        Copy one into a project. You can change it before it runs.
      </Text>
      <Autocomplete
        label="Project"
        description="A new name makes a new project."
        data={projects}
        value={project}
        onChange={setProject}
      />
      <Group gap="xs">
        {experiments.map((experiment) => (
          <Button
            key={experiment.name}
            size="xs"
            variant="default"
            disabled={!project.trim()}
            leftSection={<IconCopy size={15} />}
            onClick={() => setOpen(experiment)}
          >
            Copy {experiment.name}
          </Button>
        ))}
      </Group>
      {open && (
        <YamlEditor
          name={open.name}
          text={open.yaml}
          label="Experiment as YAML"
          action="Run in the project"
          check={check}
          onUse={run}
          onClose={() => setOpen(undefined)}
        />
      )}
    </Panel>
  )
}

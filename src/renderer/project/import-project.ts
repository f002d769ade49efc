import { api } from '../api'
import { say } from '../changes'
import { refresh } from '../queries'

/** Returns the new project's id. */
export async function importProject(file: File): Promise<string> {
  const { project, warnings } = await api.projects.import({ fileName: file.name, content: file })
  for (const warning of warnings) say(warning, 'yellow')
  await refresh()
  return project.id
}

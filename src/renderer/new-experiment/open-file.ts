import { unsent } from './useDraft'

/** Makes an experiment's file the project's draft. Returns the address to go to. */
export function openExperimentFile(projectId: string, text: string): Promise<string> {
  unsent.set(projectId, text)
  return Promise.resolve(`/projects/${projectId}/new`)
}

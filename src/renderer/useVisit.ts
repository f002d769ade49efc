import { useQuery } from '@tanstack/react-query'
import { useEffect } from 'react'
import type { Project } from '../shared/records/records'
import { api } from './api'
import { queries } from './queries'

const RECENT = { queryKey: ['projects', 'recent'], queryFn: () => api.projects.recent() }

/** Makes a project the one that commands and new figures go to. */
export function useVisit(projectId: string | undefined): void {
  useEffect(() => {
    if (!projectId) return
    api.projects
      .visit({ projectId })
      .then(() => queries.invalidateQueries(RECENT))
      // The order of recent projects is not worth a message.
      .catch(() => undefined)
  }, [projectId])
}

export function useCurrentProject(): Project | undefined {
  return useQuery(RECENT).data?.[0]
}

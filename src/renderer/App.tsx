import { Alert, AppShell, Container } from '@mantine/core'
import { type ReactNode, useEffect, useState } from 'react'
import { Redirect, Route, Switch } from 'wouter'
import { disconnected } from './api'
import { Loaded } from './components/Loaded'
import { Sidebar } from './components/Sidebar'
import { ExperimentScreen } from './experiment/ExperimentScreen'
import { NewExperimentScreen } from './new-experiment/NewExperimentScreen'
import { ProjectScreen } from './project/ProjectScreen'
import { useExperiments, useProjects } from './queries'
import { SearchScreen } from './search/SearchScreen'
import { StudiesScreen } from './studies/StudiesScreen'
import { WelcomeScreen } from './welcome/WelcomeScreen'

export function App(): ReactNode {
  const [connected, setConnected] = useState(true)
  useEffect(() => void disconnected.then(() => setConnected(false)), [])

  return (
    <AppShell navbar={{ width: 264, breakpoint: 0 }} padding="lg">
      <AppShell.Navbar>
        <Sidebar />
      </AppShell.Navbar>
      <AppShell.Main>
        <Container size={1400} p={0}>
          {!connected && (
            <Alert color="red" title="Bankwise has stopped" mb="md">
              Finished runs are stored. Start Bankwise again, and open the address that it prints.
            </Alert>
          )}
          <Switch>
            <Route path="/projects/:id/new">
              {({ id }) => <InProject id={id} Screen={NewExperimentScreen} />}
            </Route>
            <Route path="/projects/:id">
              {({ id }) => <InProject id={id} Screen={ProjectScreen} />}
            </Route>
            <Route path="/experiments/:id">
              {({ id }) => <ExperimentScreen key={id} id={id} />}
            </Route>
            <Route path="/studies">
              <StudiesScreen />
            </Route>
            <Route path="/search">
              <SearchScreen />
            </Route>
            <Route path="/new-project">
              <WelcomeScreen />
            </Route>
            <Route>
              <Start />
            </Route>
          </Switch>
        </Container>
      </AppShell.Main>
    </AppShell>
  )
}

function InProject({ id, Screen }: { id: string; Screen: typeof ProjectScreen }): ReactNode {
  return (
    <Loaded query={useProjects()}>
      {(projects) => {
        const project = projects.find((candidate) => candidate.id === id)
        return project ? <Screen key={id} project={project} /> : <Redirect to="/" replace />
      }}
    </Loaded>
  )
}

/** Opens on the project that was last worked in. */
function Start(): ReactNode {
  const projects = useProjects()
  const experiments = useExperiments({ limit: 1 })
  if (projects.isPending || experiments.isPending) return null
  const id = experiments.data?.[0]?.projectId ?? projects.data?.[0]?.id
  const known = projects.data?.some((project) => project.id === id)
  return <Redirect to={known ? `/projects/${id}` : '/new-project'} replace />
}

import { Alert, AppShell, Button, Container } from '@mantine/core'
import { Notifications } from '@mantine/notifications'
import { useQuery } from '@tanstack/react-query'
import { type ReactNode, useEffect, useRef, useState } from 'react'
import { Redirect, Route, Switch, useLocation } from 'wouter'
import type { Project } from '../shared/records/records'
import { api, disconnected } from './api'
import { AdHocComparison, SavedView } from './compare/CompareScreen'
import { Loaded } from './components/Loaded'
import { ExperimentScreen } from './experiment/ExperimentScreen'
import { FigureScreen } from './figure/FigureScreen'
import { Commands } from './frame/Commands'
import { Sidebar } from './frame/Sidebar'
import { useDrops } from './frame/useDrops'
import { HistoryScreen } from './history/HistoryScreen'
import { LibraryScreen } from './library/LibraryScreen'
import { NewExperimentScreen } from './new-experiment/NewExperimentScreen'
import { ProjectScreen } from './project/ProjectScreen'
import { ProjectsScreen } from './project/ProjectsScreen'
import { useProjects } from './queries'
import { SearchScreen } from './search/SearchScreen'
import { StudiesScreen } from './studies/StudiesScreen'
import { useKeptScroll } from './useKept'
import { useVisit } from './useVisit'
import { WelcomeScreen } from './welcome/WelcomeScreen'

export function App(): ReactNode {
  const [connected, setConnected] = useState(true)
  useEffect(() => void disconnected.then(() => setConnected(false)), [])
  useDrops()
  // The keyboard goes on from the top of each new screen, unless that has taken it already.
  const [location] = useLocation()
  useKeptScroll(location)
  const main = useRef<HTMLElement>(null)
  useEffect(() => {
    if (!main.current?.contains(document.activeElement))
      main.current?.focus({ preventScroll: true })
  }, [location])

  return (
    <AppShell navbar={{ width: 248, breakpoint: 0 }} padding="lg">
      <AppShell.Navbar aria-label="Projects and tools">
        <Button className="skip" pos="absolute" m="xs" onClick={() => main.current?.focus()}>
          Skip to the content
        </Button>
        <Sidebar />
      </AppShell.Navbar>
      <AppShell.Main ref={main} tabIndex={-1}>
        <Container size={1600} p={0}>
          {!connected && (
            <Alert color="red" title="Bankwise has stopped" mb="md">
              Finished runs are stored. Start Bankwise again, and open the address that it prints.
            </Alert>
          )}
          <Screens />
        </Container>
      </AppShell.Main>
      <Commands />
      <Notifications />
    </AppShell>
  )
}

function Screens(): ReactNode {
  return (
    <Switch>
      <Route path="/projects/:id/new/:from?">
        {({ id, from }) => (
          <InProject id={id}>
            {(project) => (
              <NewExperimentScreen key={`${id} ${from}`} project={project} from={from} />
            )}
          </InProject>
        )}
      </Route>
      <Route path="/projects/:id/compare/:runs/:tab?">
        {({ id, runs, tab }) => (
          <InProject id={id}>
            {() => <AdHocComparison key={runs} projectId={id} ranges={runs} tab={tab} />}
          </InProject>
        )}
      </Route>
      <Route path="/projects/:id/:tab?">
        {({ id, tab }) => (
          <InProject id={id}>
            {(project) => <ProjectScreen key={id} project={project} tab={tab} />}
          </InProject>
        )}
      </Route>
      <Route path="/experiments/:id/:tab?">
        {({ id, tab }) => <ExperimentScreen key={id} id={id} tab={tab} />}
      </Route>
      <Route path="/views/:id/:tab?">
        {({ id, tab }) => <SavedView key={id} id={id} tab={tab} />}
      </Route>
      <Route path="/figures/:id">{({ id }) => <FigureScreen key={id} id={id} />}</Route>
      <Route path="/projects" component={ProjectsScreen} />
      <Route path="/library" component={LibraryScreen} />
      <Route path="/studies/:name?/:id?">{(address) => <StudiesScreen {...address} />}</Route>
      <Route path="/search/:id?">{({ id }) => <SearchScreen id={id} />}</Route>
      <Route path="/history/:id?">{({ id }) => <HistoryScreen id={id} />}</Route>
      <Route path="/new-project" component={WelcomeScreen} />
      <Route component={Start} />
    </Switch>
  )
}

function InProject({
  id,
  children,
}: {
  id: string
  children: (project: Project) => ReactNode
}): ReactNode {
  useVisit(id)
  return (
    <Loaded query={useProjects()}>
      {(projects) => {
        const project = projects.find((candidate) => candidate.id === id)
        return project ? children(project) : <Redirect to="/projects" replace />
      }}
    </Loaded>
  )
}

/** Opens on the project that was last worked in. */
function Start(): ReactNode {
  const recent = useQuery({ queryKey: ['start'], queryFn: () => api.projects.recent(), gcTime: 0 })
  return (
    <Loaded query={recent}>
      {([last]) => <Redirect to={last ? `/projects/${last.id}` : '/new-project'} replace />}
    </Loaded>
  )
}

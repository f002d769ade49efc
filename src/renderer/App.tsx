import { AppShell, Button, Container } from '@mantine/core'
import { Notifications } from '@mantine/notifications'
import { useQuery } from '@tanstack/react-query'
import { type ReactNode, useEffect, useRef } from 'react'
import { Redirect, Route, Switch, useLocation } from 'wouter'
import type { Project } from '../shared/records/records'
import { api } from './api'
import { AdHocComparison, SavedView } from './compare/CompareScreen'
import { Loaded } from './components/Loaded'
import { ExperimentScreen } from './experiment/ExperimentScreen'
import { FigureScreen } from './figure/FigureScreen'
import { Commands } from './frame/Commands'
import { Dialogs } from './frame/dialogs'
import { ConnectionAlert } from './frame/ConnectionAlert'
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
import { TransferList } from './transfer/TransferList'
import { useKeptScroll } from './useKept'
import { useVisit } from './useVisit'
import { WelcomeScreen } from './welcome/WelcomeScreen'

export function App(): ReactNode {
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
          <ConnectionAlert />
          <Screens />
        </Container>
      </AppShell.Main>
      <TransferList />
      <Commands />
      <Dialogs />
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

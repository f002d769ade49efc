import { createORPCClient } from '@orpc/client'
import { RPCLink } from '@orpc/client/message-port'
import { onTestFinished } from 'vitest'
import { openBackend } from '../../src/main/api/backend'
import { servePort } from '../../src/main/desktop/port'
import { RPC_OPTIONS } from '../../src/shared/api/serializers'
import { OUT, sandbox } from './product'

/** The API as Electron's renderer gets it: over a message port. */
export async function connect(home = sandbox().home) {
  const backend = openBackend({ outDir: OUT, home, jobs: 2 })
  const { port1, port2 } = new MessageChannel()
  servePort(port2, backend)
  const api = createORPCClient(new RPCLink({ port: port1, ...RPC_OPTIONS }))
  onTestFinished(async () => {
    port1.close()
    await backend.close()
  })
  const project = await api.projects.create({ name: 'Tests', reuse: true })
  const start = async (network, fields = {}) => {
    const { workload } = await api.workloads.importNetwork({
      fileName: 'net.yaml',
      content: new Blob([network]),
    })
    const spec = { workloads: [workload], schemes: ['romanet', 'smartshuttle'], ...fields }
    return { experiment: (await api.experiments.create({ projectId: project.id, spec })).id }
  }
  const finish = async (...args) => {
    const id = await start(...args)
    await api.experiments.wait(id)
    return { id, ...(await api.experiments.get(id)) }
  }
  const statuses = async (id) => (await api.experiments.progress(id)).map(({ status }) => status)
  return { api, projectId: project.id, start, finish, statuses }
}

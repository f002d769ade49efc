import { api } from '../context'

export const SHELL_ROUTES = {
  commands: api.commands.handler(({ context, signal }) => context.requests.listen(signal)),
}

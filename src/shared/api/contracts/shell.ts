import { oc, type } from '@orpc/contract'
import type { ShellRequest } from '../commands'

export const SHELL_CONTRACT = {
  /** What the desktop's menus ask of the page. */
  commands: oc.output(type<AsyncIteratorObject<ShellRequest, void>>()),
}

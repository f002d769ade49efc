import { ipcRenderer } from 'electron'
import { PORT_CHANNEL } from '../shared/api/port-channel'

// The page gets nothing of Electron. It can only hand over a port, on which the API answers.
window.addEventListener('message', (event) => {
  if (event.source === window && event.data === PORT_CHANNEL) {
    ipcRenderer.postMessage(PORT_CHANNEL, null, [...event.ports])
  }
})

/** The channel on which a renderer in Electron hands the main process its message port. */
export const PORT_CHANNEL = 'bankwise:port'

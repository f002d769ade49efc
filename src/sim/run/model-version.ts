/** Stored results are reused only under the same number. Raise it when any result changes. */
export const MODEL_VERSION = 6

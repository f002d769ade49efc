/** An error of the store itself, such as a full disk, and not of the run that was being written. */
export class StoreError extends Error {}

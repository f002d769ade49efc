import { hasProtoKey } from '../../sim/base/schema'

/**
 * The options of every link and handler. oRPC copies objects by assignment, which loses a key
 * `__proto__`, such as a layer's name. An object with that key travels as its entries.
 */
export const RPC_OPTIONS = {
  customJsonSerializers: [
    {
      type: 100,
      condition: hasProtoKey,
      serialize: (record: object) => Object.entries(record),
      deserialize: (entries: [string, unknown][]) => Object.fromEntries(entries),
    },
  ],
}

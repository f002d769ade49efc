/**
 * The most that one message to the browser mode's server may hold. The largest that the readers
 * allow is an ONNX model with its zeros: 64 MiB of graph, and 86 MiB for 2^29 bits as text.
 */
export const MOST_MESSAGE_BYTES = 256 * 2 ** 20

/** The codes with which a WebSocket closes, from RFC 6455. */
export const GOING_AWAY = 1001
export const MESSAGE_TOO_BIG = 1009

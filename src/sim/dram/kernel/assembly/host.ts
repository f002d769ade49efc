// The functions that the host, fast-channel.ts, gives the kernel.

export declare function logCommand(cycle: f64, command: i32, bank: i32, row: i32, column: i32): void

/** Reports that `done` requests were through by `cycle`. Returns the next count that is wanted. */
export declare function reachMarks(done: f64, cycle: f64): f64

/** Set by `npm run test:full`. Otherwise the slowest tests take a part of their inputs. */
export const FULL = process.env.FULL === '1'

/** How many samples a slow property takes: all of them in the full tests, and otherwise the first third. */
export const samples = (all) => (FULL ? all : Math.ceil(all / 3))

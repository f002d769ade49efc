/** Set by `npm run test:full`. Otherwise the slowest tests take a part of their inputs. */
export const FULL = process.env.FULL === '1'

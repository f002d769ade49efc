import { defineJob } from '../../src/main/jobs/job'
import { InputError } from '../../src/sim/base/errors'

/** Counts the primes below a limit. */
export const PRIME_COUNT = defineJob({
  name: 'prime-count',
  work({ below }: { below: number }, { reportProgress }) {
    if (below < 2) throw new InputError('The limit must be 2 or more.')
    const primes: number[] = []
    for (let n = 2; n < below; n++) {
      if (primes.every((prime) => n % prime !== 0)) primes.push(n)
      reportProgress(n / below)
    }
    return primes.length
  },
})

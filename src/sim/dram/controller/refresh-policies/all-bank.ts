import { PREA, REF } from '../../standards/commands'
import { REFRESH_POLICIES } from '../refresh-policy'

REFRESH_POLICIES.add({
  name: 'all-bank',
  description: 'At each multiple of tREFI, every rank refreshes all its banks at once.',
  intervalCycles: ({ timingCycles }) => timingCycles.REFI,
  listRefreshes: ({ ranks, banksPerRank }) =>
    Array.from({ length: ranks }, (_, rank) => ({
      firstBank: rank * banksPerRank,
      bankCount: banksPerRank,
      precharge: PREA,
      command: REF,
      blocks: 'channel',
    })),
})

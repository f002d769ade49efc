import { PAGE_POLICIES } from '../page-policy'

PAGE_POLICIES.add({
  name: 'closed',
  description: 'Every request opens its row, and closes it with its read or write.',
  sharesRows: false,
  closesRow: () => true,
})

import { PAGE_POLICIES } from '../page-policy'

PAGE_POLICIES.add({
  name: 'open',
  description: 'A row stays open until another row or a refresh needs its bank.',
  sharesRows: true,
  closesRow: () => false,
})

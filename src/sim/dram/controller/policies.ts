// The bundled policies. Each file adds its policy to a registry, and choices are shown in this order.
import './schedulers/fr-fcfs'
import './schedulers/first-ready'
import './schedulers/fcfs'

import './page-policies/open'
import './page-policies/closed'

import './refresh-policies/all-bank'

export { PAGE_POLICIES } from './page-policy'
export { REFRESH_POLICIES } from './refresh-policy'
export { SCHEDULERS } from './scheduler'

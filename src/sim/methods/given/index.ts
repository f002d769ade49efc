import { addMethod } from '../method'
import { given } from './planner'

addMethod({ planners: [given] })

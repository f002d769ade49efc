import { resolve } from 'node:path'
import envPaths from 'env-paths'

export function dataFolder(): string {
  return resolve(process.env.BANKWISE_HOME || envPaths('bankwise', { suffix: '' }).data)
}

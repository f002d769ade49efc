import { sum } from '../base/math'
import type { Metrics } from '../run/metrics'
import type { StudyRun } from './study'

export const COMMANDS = ['activate', 'precharge', 'read', 'write', 'refresh', 'standby'] as const
export type Command = (typeof COMMANDS)[number]

/**
 * A layer's DRAM energy with its transfers back to back, as a trace-driven simulator gives it. A
 * run also charges refresh and standby while the array computes.
 */
export function transferEnergyPj(metrics: Metrics, tCkNs: number, command?: Command): number {
  if (!command) return sum(COMMANDS.map((each) => transferEnergyPj(metrics, tCkNs, each)))
  const busy = (metrics.dramCycles! * tCkNs) / (1000 * metrics.latencyUs!)
  return (
    metrics[`${command}EnergyPj`]! * (command === 'refresh' || command === 'standby' ? busy : 1)
  )
}

export function runEnergyPj({ layers }: StudyRun, tCkNs: number, command?: Command): number {
  return sum(layers.map(({ metrics }) => transferEnergyPj(metrics, tCkNs, command)))
}

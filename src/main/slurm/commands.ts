import { execFile } from 'node:child_process'
import { promisify } from 'node:util'
import type { SlurmOptions } from '../../shared/api/slurm'
import { InputError } from '../../sim/base/errors'

/** Slurm's own default for MaxArraySize. */
const DEFAULT_ARRAY_LIMIT = 1001

/** No shell takes part, so every argument stays text. */
async function slurm(command: string, args: readonly string[]): Promise<string> {
  try {
    return (await promisify(execFile)(command, args, { maxBuffer: 2 ** 28 })).stdout
  } catch (error) {
    const { code, stderr } = error as { code?: unknown; stderr?: string }
    if (code === 'ENOENT')
      throw new InputError(
        `There is no ${command} on this machine. Use Slurm from a login node of the cluster.`,
      )
    throw new InputError(
      `${command} failed: ${stderr?.trim().split('\n').join(' ') || String(error)}`,
    )
  }
}

/** The most tasks of one array. Its indices must also stay below MaxArraySize. */
export async function readArrayLimit(): Promise<number> {
  const config = await slurm('scontrol', ['show', 'config'])
  const limits = [/^MaxArraySize\s*=\s*(\d+)/m, /max_array_tasks=(\d+)/]
    .flatMap((pattern) => pattern.exec(config)?.[1] ?? [])
    .map(Number)
  if (limits.includes(0)) throw new InputError('This cluster allows no job arrays.')
  return limits.length > 0 ? Math.min(...limits) : DEFAULT_ARRAY_LIMIT
}

export async function submitArray(
  { name, count }: { name: string; count: number },
  folder: string,
  { partition, account, time, memory, atOnce }: SlurmOptions,
  command: readonly string[],
): Promise<void> {
  const given = Object.entries({ partition, account, time, mem: memory }).filter(
    ([, value]) => value !== undefined,
  )
  await slurm('sbatch', [
    `--job-name=${name}`,
    `--array=0-${count - 1}${atOnce ? `%${atOnce}` : ''}`,
    `--chdir=${folder}`,
    '--output=logs/%x-%a.log',
    ...given.map(([key, value]) => `--${key}=${value}`),
    ...command,
  ])
}

/** The tasks of these arrays that have not ended. Names need neither accounting nor the ids of jobs, which Slurm forgets. */
export async function listLiveTasks(
  names: readonly string[],
): Promise<{ name: string; index: number; running: boolean }[]> {
  const lines = await slurm('squeue', [
    '--noheader',
    '--array',
    '--all',
    `--name=${names.join()}`,
    '--format=%j %K %T',
  ])
  return lines
    .split('\n')
    .filter(Boolean)
    .map((line) => {
      const [name = '', index, state] = line.trim().split(/\s+/)
      return { name, index: Number(index), running: state === 'RUNNING' }
    })
}

export async function cancelArray(name: string): Promise<void> {
  await slurm('scancel', [`--name=${name}`])
}

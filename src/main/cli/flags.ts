import { extname } from 'node:path'
import { type Command, InvalidArgumentError, Option } from 'commander'
import { FIGURE_FORMATS, STYLES } from '../../shared/figure/options'
import { InputError } from '../../sim/base/errors'
import { EFFORTS, OBJECTIVES } from '../../sim/methods/best/goal'

export function wholeNumber(min: number, max: number): (text: string) => number {
  return (text) => {
    if (!/^\d+$/.test(text) || Number(text) < min || Number(text) > max) {
      throw new InvalidArgumentError(`Expected a whole number from ${min} to ${max}.`)
    }
    return Number(text)
  }
}

export function choiceOption(flags: string, help: string, words: readonly string[]): Option {
  return new Option(flags, help).choices(words).argParser((text) => {
    if (words.includes(text.toLowerCase())) return text.toLowerCase()
    throw new InvalidArgumentError(`Choices: ${words.join(', ')}.`)
  })
}

export function jsonCommand(program: Command, usage: string, help: string): Command {
  return program.command(usage).description(help).option('--json', 'print one JSON object')
}

/** Collects the values of a flag that may be given many times. */
export function repeated(item: string, items: string[] = []): string[] {
  return [...items, item]
}

/** The format that the ending of an --out file names. */
export function pickFormat<Format extends string>(out: string, formats: readonly Format[]): Format {
  const format = formats.find((ending) => extname(out).toLowerCase() === `.${ending}`)
  if (!format) throw new InputError(`--out ${out}: The name must end in .${formats.join(', .')}.`)
  return format
}

export const COMPARISON = [
  '--comparison <n>',
  'only the nth workload or point of a sweep',
  wholeNumber(1, 1e6),
] as const

export const ALL = ['--all', 'print every metric, and what each search and tuning tried'] as const

export const FIGURE_OUT = [
  '--out <file>',
  `also draw it; the ending picks the format: ${FIGURE_FORMATS.join(', ')}`,
] as const

export function withFigureFlags(command: Command): Command {
  return command
    .addOption(choiceOption('--style <style>', 'width and font (default: ieee)', STYLES))
    .option('--columns <n>', 'span 1 column or 2 (default: 1)', wholeNumber(1, 2))
}

export function withSearchFlags(command: Command): Command {
  return command
    .addOption(
      choiceOption(
        '--objective <objective>',
        'what best and tuned schemes minimise (default: edp, or latency for a trace)',
        OBJECTIVES,
      ),
    )
    .addOption(
      choiceOption('--effort <effort>', 'how far best searches (default: normal)', EFFORTS),
    )
}

export const JOBS = [
  '--jobs <n>',
  'worker threads (default: BANKWISE_JOBS, or one for each core)',
  wholeNumber(1, 1024),
] as const

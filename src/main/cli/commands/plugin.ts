import { resolve } from 'node:path'
import { readFile } from 'node:fs/promises'
import { createInterface } from 'node:readline'
import { errorMessage, InputError } from '../../../sim/base/errors'
import { suggest } from '../../../sim/base/registry'
import { checkTextSize } from '../../../sim/base/text'
import { dataFolder } from '../../files/home'
import { readConsents, readConsentedSource, writeConsents } from '../../plugins/consent'
import { forgetReport, makeReport } from '../../plugins/reports'
import { hashOfSource } from '../../plugins/source'
import { reading } from '../../files/read'
import { type JsonFlag, plain, print, table } from '../print'

export interface AddFlags extends JsonFlag {
  readonly yes?: boolean
}

async function requireConsent(path: string, sha256: string): Promise<void> {
  const warning = `${plain(path)} (SHA-256 ${sha256}) is code, and would run with all your rights.`
  if (!process.stdin.isTTY) throw new InputError(`${warning} If you trust it, add --yes.`)
  process.stderr.write(`${warning}\nRun it, now and whenever Bankwise needs it? [y/N] `)
  const lines = createInterface({ input: process.stdin })
  const answer = await new Promise<string>((resolve) =>
    lines.once('line', resolve).once('close', () => resolve('')),
  )
  lines.close()
  if (!/^y(es)?$/i.test(answer.trim())) throw new InputError('The plugin was not added.')
}

export async function add(outDir: string, file: string, flags: AddFlags): Promise<void> {
  const path = resolve(file)
  const source = await reading(path, ({ size }) => {
    checkTextSize(size, path)
    return readFile(path, 'utf8')
  })
  const sha256 = hashOfSource(source)
  if (!flags.yes) await requireConsent(path, sha256)
  const { name, kind } = await makeReport(dataFolder(), outDir, { path, source }).catch(
    (error: unknown) => {
      throw new InputError(errorMessage(error))
    },
  )
  const others = readConsents(dataFolder()).filter(
    (consent) => consent.name !== name && consent.path !== path,
  )
  const consent = { name, kind, path, sha256 }
  writeConsents(dataFolder(), [...others, consent])
  print(flags, { plugin: consent }, () => `Added the ${kind} ${name}. Try --schemes ${name}.`)
}

export function list(flags: JsonFlag): void {
  const plugins = readConsents(dataFolder()).map((consent) => ({
    ...consent,
    changed: !readConsentedSource(consent),
  }))
  const rows = plugins.map(({ name, kind, path, changed }) => [
    name,
    kind,
    path,
    changed ? 'changed or gone, and not loaded' : '',
  ])
  print(flags, { plugins }, () => (rows.length > 0 ? table(rows) : 'No plugins.'))
}

export function remove(name: string, flags: JsonFlag): void {
  const consents = readConsents(dataFolder())
  const others = consents.filter((consent) => consent.name !== name.toLowerCase())
  if (others.length === consents.length)
    throw new InputError(
      `No plugin is named "${name}".${suggest(
        name,
        consents.map((consent) => consent.name),
      )}`,
    )
  writeConsents(dataFolder(), others)
  for (const consent of consents)
    if (!others.includes(consent)) forgetReport(dataFolder(), consent.sha256)
  print(flags, { removed: name }, () => `Removed ${name}. Its results stay.`)
}

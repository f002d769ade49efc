import { readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { ROOT } from './product'

export const PAGES = [
  'README.md',
  ...readdirSync(join(ROOT, 'docs')).map((name) => `docs/${name}`),
].filter((name) => name.endsWith('.md'))

export const textOf = (page) => readFileSync(join(ROOT, page), 'utf8')

export const blocksOf = (page, language) =>
  [...textOf(page).matchAll(new RegExp(`^\`\`\`${language}\n([^]*?)^\`\`\``, 'gm'))].map(
    ([, code]) => code,
  )

/** The page's blocks of shell commands, each as the arguments of its calls of Bankwise. */
export const commandsOf = (page) =>
  blocksOf(page, 'sh')
    .map((code) =>
      [...code.matchAll(/^(?:bankwise|node bin\.mjs) ([^#\n]*)/gm)].map(([, line]) =>
        line.match(/"[^"]*"|\S+/g).map((word) => word.replaceAll('"', '')),
      ),
    )
    .filter((calls) => calls.length > 0)

export const needsSlurm = (calls) => calls.flat().includes('slurm')

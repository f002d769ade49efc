import { format, resolveConfig } from 'prettier'
import { catalog } from '../../src/main/api/catalog'
import { createProgram } from '../../src/main/cli/program'

const code = (text) => `\`${text}\``
const table = (head, rows) =>
  [head, head.map(() => '-'), ...rows]
    .map((cells) => `| ${cells.map((cell) => cell.replaceAll('|', '\\|')).join(' | ')} |`)
    .join('\n')

function commandRows(parent, prefix = '') {
  return parent
    .createHelp()
    .visibleCommands(parent)
    .filter((command) => command.name() !== 'help')
    .flatMap((command) => {
      const name = prefix + command.name()
      if (command.commands.length > 0) return commandRows(command, `${name} `)
      const operands = command.usage().replace('[options]', '').trim()
      const flags = command.options.map(({ long }) => long).filter((flag) => flag !== '--json')
      return [
        [code(`${name} ${operands}`.trim()), command.description(), flags.map(code).join(' ')],
      ]
    })
}

/** The text of docs/reference.md. */
export async function referencePage(filepath) {
  const { schemes, metrics } = catalog()
  const page = `# Reference

\`npm run docs\` makes this page from the registries.

## Commands

\`bankwise COMMAND --help\` explains each flag, and [Usage](usage.md) has the JSON and the exit codes.

${table(['Command', 'Does', 'Flags'], commandRows(createProgram('')))}

## Schemes

[Schemes](schemes.md) says how the parts combine.

${table(
  ['Scheme', 'Is', 'Planner', 'Layout', 'Mapping'],
  schemes.map((each) => [
    code(each.name),
    each.description,
    ...[each.planner, each.layout, each.mapping].map(code),
  ]),
)}

## Metrics

${table(
  ['Metric', 'Unit', 'Better', 'Definition'],
  metrics.map(({ name, unit, better, description }) => [
    code(name),
    unit,
    better ?? '',
    description,
  ]),
)}
`
  return format(page, { ...(await resolveConfig(filepath)), filepath })
}

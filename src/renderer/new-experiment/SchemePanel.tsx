import { Accordion, Button, Checkbox, FileButton, Group, SimpleGrid, Text } from '@mantine/core'
import { IconX } from '@tabler/icons-react'
import { useMutation } from '@tanstack/react-query'
import type { ReactNode } from 'react'
import { freeName } from '../../shared/records/labels'
import type { Catalog } from '../../shared/records/records'
import { parseYaml } from '../../sim/base/yaml'
import { schemeIn } from '../../sim/experiment/scheme-file'
import { DEFAULT_PARTS } from '../../sim/experiment/schemes'
import { readMapFile } from '../../sim/mapping/map-file'
import { IconButton } from '../components/IconButton'
import { Panel } from '../components/Panel'
import { Problem } from '../components/Problem'
import { textIn } from '../files'
import { type Action, type Change, type Draft, entryNamed } from './draft'
import { READING_FILE } from './import-file'
import { SchemeEditor } from './SchemeEditor'
import { TuningFields } from './TuningFields'

type Schemes = Draft['schemes']

const FILES = {
  'A Ramulator .map file': (text: string, name: string) => ({
    name,
    mapping: { name: 'matrix', ...readMapFile(text, name) },
  }),
  'A file of plans': (text: string, name: string) => schemeIn(parseYaml(text, name), name),
}

interface Props {
  readonly catalog: Catalog
  readonly draft: Draft
  readonly onChange: Change
}

export function SchemePanel({ catalog, draft, onChange }: Props): ReactNode {
  const { schemes } = draft
  const change: ListProps['onChange'] = (action, make) =>
    onChange(action, (draft) => ({ schemes: make(draft.schemes) }))
  const add = (scheme: Schemes[number]): void =>
    change({ what: `added the scheme ${scheme.name}` }, (before) => {
      const taken = before.map(({ name }) => name)
      return [...before, { ...scheme, name: freeName(scheme.name, taken) }]
    })
  const read = useMutation({
    mutationKey: READING_FILE,
    mutationFn: async (work: () => Promise<Schemes[number]>) => add(await work()),
  })
  return (
    <Panel title="Schemes">
      <SchemeCards catalog={catalog} schemes={schemes} onChange={change} />
      <TuningFields draft={draft} onChange={onChange} />
      <ChosenSchemes catalog={catalog} schemes={schemes} onChange={change} />
      <Problem title="That file was not read" error={read.error} />
      <Group gap="xs">
        <Text size="sm">Add:</Text>
        <Button
          size="xs"
          variant="default"
          onClick={() => add({ name: 'my scheme', ...DEFAULT_PARTS })}
        >
          Your own mix of parts
        </Button>
        {Object.entries(FILES).map(([label, parseScheme]) => (
          <FileButton
            key={label + read.submittedAt}
            inputProps={{ 'aria-label': label }}
            onChange={(file) =>
              file && read.mutate(async () => parseScheme(await textIn(file), file.name))
            }
          >
            {(props) => (
              <Button {...props} size="xs" variant="default">
                {label}
              </Button>
            )}
          </FileButton>
        ))}
      </Group>
    </Panel>
  )
}

interface ListProps {
  readonly catalog: Catalog
  readonly schemes: Schemes
  readonly onChange: (action: Action, make: (before: Schemes) => Schemes) => void
}

/** A card to tick for each scheme of the catalog. */
function SchemeCards({ catalog, schemes, onChange }: ListProps): ReactNode {
  return (
    <SimpleGrid minColWidth={210} spacing={6}>
      {catalog.schemes.map(({ name, description, citation }) => {
        const chosen = entryNamed(schemes, name)
        return (
          <Checkbox.Card
            key={name}
            className="choice"
            aria-label={name}
            title={citation ?? undefined}
            checked={chosen !== undefined}
            onChange={() =>
              chosen
                ? onChange({ what: `unticked the scheme ${name}` }, (before) =>
                    before.filter((each) => each.name !== chosen.name),
                  )
                : onChange({ what: `ticked the scheme ${name}` }, (before) => [...before, { name }])
            }
          >
            <Group wrap="nowrap" gap="xs">
              <Checkbox.Indicator size="xs" />
              <div>
                <Text size="sm" fw={600}>
                  {name}
                </Text>
                <Text size="xs" c="dimmed">
                  {description}
                </Text>
              </div>
            </Group>
          </Checkbox.Card>
        )
      })}
    </SimpleGrid>
  )
}

/** The schemes of the experiment, each of which unfolds into its editor. */
function ChosenSchemes({ catalog, schemes, onChange }: ListProps): ReactNode {
  return (
    <Accordion
      keepMounted={false}
      styles={{
        control: { paddingInline: 0 },
        content: { paddingInline: 0 },
        label: { paddingBlock: 8, fontSize: 14 },
      }}
    >
      {schemes.map((scheme, index) => (
        <Accordion.Item key={index} value={String(index)}>
          <Group gap={4} wrap="nowrap">
            <Accordion.Control className="wraps">{`Parts and options of ${scheme.name}`}</Accordion.Control>
            <IconButton
              label={`Remove ${scheme.name}`}
              icon={IconX}
              onClick={() =>
                onChange({ what: `removed the scheme ${scheme.name}` }, (before) =>
                  before.toSpliced(index, 1),
                )
              }
            />
          </Group>
          <Accordion.Panel>
            <SchemeEditor
              catalog={catalog}
              scheme={scheme}
              onChange={(action, changed) =>
                onChange(action, (before) => before.with(index, changed))
              }
            />
          </Accordion.Panel>
        </Accordion.Item>
      ))}
    </Accordion>
  )
}

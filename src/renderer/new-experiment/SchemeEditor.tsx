import { Stack, TextInput } from '@mantine/core'
import { Fragment, type ReactNode } from 'react'
import type { Catalog } from '../../shared/records/records'
import { listFormFields } from '../../sim/base/form'
import { isRecord } from '../../sim/base/schema'
import { BEST, DEFAULT_PARTS, SCHEME_SPEC, SEARCH_FIELDS } from '../../sim/experiment/schemes'
import { Choose } from '../components/Choose'
import { type Action, type Draft, entryNamed, typedIn, withValue } from './draft'
import { FieldGrid } from './FieldGrid'

type Scheme = Draft['schemes'][number]

const PARTS = { planner: 'Planner', layout: 'Layout', mapping: 'Mapping' } as const
/** Their options come from files, and are too long for a form. */
const FROM_FILES = ['given', 'matrix']

interface Props {
  readonly catalog: Catalog
  readonly scheme: Scheme
  readonly onChange: (action: Action, scheme: Scheme) => void
}

/** A scheme's parts, each with the options that its schema has. */
export function SchemeEditor({ catalog, scheme, onChange }: Props): ReactNode {
  const base = entryNamed(catalog.schemes, scheme.preset ?? scheme.name)
  const set = (action: Action, path: string, value: unknown): void =>
    onChange(action, withValue(scheme, path.split('.'), value) as Scheme)
  const parts = (Object.keys(PARTS) as (keyof typeof PARTS)[]).map((key) => {
    const given = scheme[key]
    const values = isRecord(given) ? given : typeof given === 'string' ? { name: given } : {}
    const name = typeof values.name === 'string' ? values.name : (base ?? DEFAULT_PARTS)[key]
    return { key, values, name, entries: catalog[`${key}s`] }
  })
  const searches = parts.some(({ name }) => name === BEST)
  const applies = (path: string): boolean =>
    searches ||
    path in scheme ||
    !(path in SEARCH_FIELDS) ||
    (path === 'objective' && scheme.tuned === true)
  const flags = listFormFields(SCHEME_SPEC).filter(({ help, path }) => help && applies(path))
  return (
    <Stack gap="xs">
      <TextInput
        size="xs"
        label="Name in results"
        maxLength={200}
        value={scheme.name}
        onChange={({ target }) =>
          onChange(typedIn("a scheme's name"), {
            ...scheme,
            name: target.value,
            preset: base?.name ?? DEFAULT_PARTS.planner,
            ...(!base && { mapping: scheme.mapping ?? DEFAULT_PARTS.mapping }),
          })
        }
      />
      {parts.map(({ key, values, name, entries }) => {
        const entry = entryNamed(entries, name)
        const names = [
          ...new Set([
            name,
            ...entries.map((each) => each.name).filter((each) => !FROM_FILES.includes(each)),
            BEST,
          ]),
        ]
        return (
          <Fragment key={key}>
            <Choose
              label={PARTS[key]}
              aria-label={`${PARTS[key]} of ${scheme.name}`}
              description={entry?.description}
              options={names}
              value={name}
              onChange={(chosen) =>
                set({ what: `changed the ${key} of ${scheme.name}` }, key, chosen)
              }
            />
            <FieldGrid
              fields={FROM_FILES.includes(name) ? [] : (entry?.options ?? [])}
              values={values}
              inherited={key === 'layout' && name === base?.layout ? base.layoutOptions : undefined}
              of={scheme.name}
              onChange={(action, path, value) =>
                set(action, key, withValue(values, path.split('.'), value))
              }
            />
          </Fragment>
        )
      })}
      <FieldGrid fields={flags} values={scheme} of={scheme.name} onChange={set} />
    </Stack>
  )
}

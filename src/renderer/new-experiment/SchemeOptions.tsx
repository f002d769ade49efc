import { FileInput, Group, NumberInput, Select, Textarea } from '@mantine/core'
import { useMutation } from '@tanstack/react-query'
import type { ReactNode } from 'react'
import { grouped } from '../../sim/base/math'
import { decodeText } from '../../sim/base/text'
import { checkTextSize, parseYaml } from '../../sim/base/yaml'
import { schemeIn } from '../../sim/experiment/scheme-file'
import { PAPER_WINDOW } from '../../sim/mapping/dream'
import { readMapFile } from '../../sim/mapping/map-file'
import { EFFORTS, OBJECTIVES } from '../../sim/plan/planners/best/goal'
import type { SchemeChoice } from './schemes'

interface Props {
  readonly choice: SchemeChoice
  readonly onChange: (change: Partial<SchemeChoice>) => void
}

async function textOf(file: File): Promise<string> {
  checkTextSize(file.size, file.name)
  return decodeText(new Uint8Array(await file.arrayBuffer()), file.name)
}

async function ownMapping(file: File | null): Promise<SchemeChoice['own']> {
  return file && { file, matrix: readMapFile(await textOf(file), file.name) }
}

async function ownPlans(file: File | null): Promise<SchemeChoice['plans']> {
  return file && { file, scheme: schemeIn(parseYaml(await textOf(file), file.name), file.name) }
}

export function SchemeOptions({ choice, onChange }: Props): ReactNode {
  const read = useMutation({
    mutationFn: ownMapping,
    onSettled: (own) => onChange({ own: own ?? null }),
  })
  const readPlans = useMutation({
    mutationFn: ownPlans,
    onSettled: (plans) => onChange({ plans: plans ?? null }),
  })
  return (
    <>
      {choice.names.includes('best') && (
        <Group grow>
          <Select
            label="Objective of best"
            placeholder="edp, or latency for a trace"
            data={OBJECTIVES}
            value={choice.objective ?? null}
            onChange={(objective) => onChange({ objective: objective ?? undefined })}
          />
          <Select
            label="Effort of best"
            placeholder="normal"
            data={EFFORTS}
            value={choice.effort ?? null}
            onChange={(effort) => onChange({ effort: effort ?? undefined })}
          />
        </Group>
      )}
      {choice.names.includes('dream-online') && (
        <NumberInput
          label="Window of dream-online"
          description="In requests. It takes two windows to adopt a mapping."
          placeholder={grouped(PAPER_WINDOW)}
          thousandSeparator=","
          allowDecimal={false}
          value={choice.window}
          onChange={(window) => onChange({ window })}
        />
      )}
      {choice.names.includes('nnamc') && (
        <Textarea
          label="Regions of nnamc"
          description="Only for a trace or a pattern: the images that it reads, one to a line."
          placeholder="- { start: 0x0, height: 600, width: 800, pixelBytes: 1, kernel: 3 }"
          autosize
          value={choice.regions}
          onChange={(event) => onChange({ regions: event.target.value })}
        />
      )}
      <Group grow align="start">
        <FileInput
          label="Your own mapping"
          placeholder="A Ramulator .map file"
          clearable
          value={choice.own?.file ?? null}
          error={read.error?.message}
          onChange={(file) => read.mutate(file)}
        />
        <FileInput
          label="Your own plans"
          placeholder="An exported .json file"
          clearable
          value={choice.plans?.file ?? null}
          error={readPlans.error?.message}
          onChange={(file) => readPlans.mutate(file)}
        />
      </Group>
    </>
  )
}

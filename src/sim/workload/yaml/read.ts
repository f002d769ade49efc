import type { z } from 'zod'
import { atField, FieldError, type FieldPath, InputError } from '../../base/errors'
import { suggest } from '../../base/registry'
import { isRecord, validate } from '../../base/schema'
import { parseYaml } from '../../base/yaml'
import { NetworkBuilder } from '../builder'
import { dimensionNotes, settle } from '../dimensions'
import type { Graph, NetworkFile } from '../file'
import { MAX_NAME_LENGTH, MAX_NESTING } from '../limits'
import type { Dimensions } from '../network'
import type { Operand } from '../operand'
import { SparsityBuilder } from '../sparsity/apply'
import { EntryReader, type Place } from './layers'
import { entrySchemas, FILE } from './schemas'
import { Scope } from './scope'
import { SourceReader } from './sources'

type Content = z.infer<typeof FILE>
type Entry = Record<string, unknown>

/** Opens a network in Bankwise's own format, which docs/network-yaml.md describes. */
export function openYaml(text: string, fileName: string): NetworkFile {
  const file = parseYaml(text, fileName)
  if (!isRecord(file.value) || 'workloads' in file.value) {
    throw new InputError(
      `${fileName} is not a network: expected an ONNX model, a SCALE-Sim table, a Darknet .cfg file, or YAML with a list of "layers".`,
    )
  }
  const content = file.locate(() => validate(FILE, file.value))
  return {
    name: content.name,
    dimensions: content.dimensions,
    read(given) {
      const dimensions = settle(content.dimensions, given, fileName)
      return {
        ...file.locate(() => new FileReader(content, dimensions).read()),
        skipped: content.skipped,
        notes: [...dimensionNotes(dimensions), ...content.notes],
      }
    },
  }
}

/** Walks a file's entries, and through those of each block that it uses. */
class FileReader {
  private readonly builder = new NetworkBuilder()
  private readonly schemas = entrySchemas(() => this.scope.numbers)
  private readonly sources = new SourceReader(this.builder, this.schemas)
  private readonly entries = new EntryReader(this.builder, this.schemas, this.sources)
  private readonly layerNames = new Set<string>()
  /** For each label, the first layer that has it. */
  private readonly ties = new Map<string, number>()
  private readonly densities: { path: FieldPath; layer: number; given: unknown }[] = []
  private scope: Scope

  constructor(
    private readonly content: Content,
    dimensions: Dimensions,
  ) {
    this.scope = new Scope(new Map(Object.entries(dimensions)))
  }

  read(): Pick<Graph, 'layers' | 'sparsity'> {
    let last: Operand | undefined
    for (const [name, shape] of Object.entries(this.content.inputs)) {
      last = atField(['inputs', name], () => this.sources.newInput(shape))
      this.scope.define(name, last)
    }
    const only = Object.keys(this.content.inputs).length === 1 ? last : undefined
    this.list(['layers'], this.content.layers, only)
    const layers = atField(['layers'], () => this.builder.finish())
    const sparsity = new SparsityBuilder(layers)
    for (const { path, layer, given } of this.densities) {
      atField([...path, 'density'], () => sparsity.setLayer(layers[layer]!, given))
    }
    return { layers, ...sparsity.finish() }
  }

  /** Returns the output of the last entry. */
  private list(path: FieldPath, entries: Entry[], input?: Operand): Operand | undefined {
    return entries.reduce<Operand | undefined>((previous, entry, index) => {
      const at = [...path, index]
      atField(at, () => this.sources.spend(1))
      return 'block' in entry
        ? this.use(at, entry, index, previous)
        : atField(at, () => this.layer(at, entry, index, previous))
    }, input)
  }

  private layer(
    path: FieldPath,
    entry: Entry,
    index: number,
    previous?: Operand,
  ): Operand | undefined {
    const { scope, builder } = this
    const { kind, name = `${kind}${index + 1}`, when } = validate(this.schemas.layer, entry)
    if (when === 0) return previous
    scope.requireFree(name)
    const place: Place = { name: scope.prefix + name, entry, scope, previous }
    if (place.name.length > MAX_NAME_LENGTH || this.layerNames.has(place.name)) {
      throw new FieldError(['name'], `"${place.name}" is taken or too long. Choose another name.`)
    }
    this.layerNames.add(place.name)
    const output = this.entries[kind](place)
    scope.define(name, output)

    const weighted = kind === 'conv' || kind === 'fc' || (kind === 'matmul' && !('by' in entry))
    const label = typeof entry.tie === 'string' ? entry.tie : scope.tie && scope.tie + name
    if (weighted && label) {
      const first = this.ties.get(label)
      if (first === undefined) this.ties.set(label, builder.layerCount - 1)
      else builder.tie(first)
    }
    if (entry.density !== undefined) {
      this.densities.push({ path, layer: builder.layerCount - 1, given: entry.density })
    }
    return output
  }

  private use(
    path: FieldPath,
    entry: Entry,
    index: number,
    previous?: Operand,
  ): Operand | undefined {
    const { scope, content } = this
    const use = atField(path, () => validate(this.schemas.use, entry))
    const { block, name = `${block}${index + 1}`, repeat } = use
    if (use.when === 0) return previous
    let output = atField(path, () => {
      scope.requireFree(name)
      if (!Object.hasOwn(content.blocks, block)) {
        const choices = suggest(block, Object.keys(content.blocks))
        throw new FieldError(['block'], `No block is named "${block}".${choices}`)
      }
      if (scope.depth === MAX_NESTING) {
        throw new InputError(
          `Blocks may nest ${MAX_NESTING} deep at most, and so not in themselves.`,
        )
      }
      const place = { name, entry, scope, previous }
      return use.input === undefined ? previous : this.entries.input(place, use.input)
    })
    for (let turn = 0; turn < (repeat ?? 1); turn++) {
      const own = repeat === undefined ? `${name}/` : `${name}.${turn + 1}/`
      const numbers = new Map([...scope.numbers, ...Object.entries(use.with)])
      if (repeat !== undefined) numbers.set('index', turn)
      atField(path, () => this.sources.spend(Math.ceil(numbers.size / 16)))
      const tie = use.tie ? `${use.tie}/` : scope.tie && scope.tie + own
      this.scope = new Scope(numbers, scope.prefix + own, tie, scope)
      if (output) this.scope.define('input', output)
      output = this.list(['blocks', block], content.blocks[block]!, output)
    }
    this.scope = scope
    if (output) scope.define(name, output)
    return output
  }
}

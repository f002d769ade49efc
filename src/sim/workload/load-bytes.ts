import { InputError } from '../base/errors'
import { checkTextSize } from '../base/text'
import { type ByteSource, stripWeights } from './onnx/strip'

const HEAD_BYTES = 256

/** An ONNX model starts with the tag of its IR version, producer, graph or operator sets. */
export function isOnnx(bytes: Uint8Array): boolean {
  const [first = 0, second] = bytes
  if (first === 0x08 || first === 0x12) return true
  // These two tags are also ":" and "B", but text holds no control codes.
  const binary = bytes.subarray(0, HEAD_BYTES).some((byte) => byte > 0 && byte < 9)
  return (first === 0x3a || first === 0x42) && second !== 0 && binary
}

/** The part of a network file that matters: all of a text file, or an ONNX file less its weights. */
export async function loadNetworkBytes(source: ByteSource, fileName: string): Promise<Uint8Array> {
  const head = await source.read(0, HEAD_BYTES)
  if (isOnnx(head)) return stripWeights(source, fileName)
  refuseFalseOnnx(head, fileName)
  checkTextSize(source.size, fileName)
  return source.read(0, source.size)
}

/** Two things that people take for a model, each with its own cure. */
function refuseFalseOnnx(head: Uint8Array, fileName: string): void {
  const start = new TextDecoder().decode(head)
  if (start.startsWith('version https://git-lfs')) {
    throw new InputError(`${fileName} is a Git LFS pointer, not the model. Run "git lfs pull".`)
  }
  if (start.startsWith('PK\x03\x04')) {
    throw new InputError(
      `${fileName} is a ZIP archive, as checkpoints and spreadsheets are. Export the model as ONNX, or save a spreadsheet as CSV.`,
    )
  }
}

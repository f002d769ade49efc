import { crc32 } from 'node:zlib'
import { renderAsync } from '@resvg/resvg-js'
import { type RenderedPage, PIXELS_PER_INCH } from './svg'

const METRES_PER_INCH = 0.0254
/** The signature and the IHDR chunk, after which a pHYs chunk may stand. */
const HEADER_BYTES = 33

export async function toPng({ svg, font }: RenderedPage, dpi = 600): Promise<Buffer> {
  const image = await renderAsync(svg, {
    fitTo: { mode: 'zoom', value: dpi / PIXELS_PER_INCH },
    font: { loadSystemFonts: false, fontFiles: [font.path], defaultFontFamily: font.name },
  })
  const png = image.asPng()
  return Buffer.concat([
    png.subarray(0, HEADER_BYTES),
    buildResolutionChunk(dpi),
    png.subarray(HEADER_BYTES),
  ])
}

/** The pHYs chunk. resvg records no resolution, and without one the figure would not be placed at its size. */
function buildResolutionChunk(dpi: number): Buffer {
  const pixelsPerMetre = Math.round(dpi / METRES_PER_INCH)
  const chunk = Buffer.alloc(21)
  chunk.writeUInt32BE(9, 0)
  chunk.write('pHYs', 4)
  chunk.writeUInt32BE(pixelsPerMetre, 8)
  chunk.writeUInt32BE(pixelsPerMetre, 12)
  chunk.writeUInt8(1, 16) // The unit is the metre.
  chunk.writeUInt32BE(crc32(chunk.subarray(4, 17)), 17)
  return chunk
}

import { buffer } from 'node:stream/consumers'
import PdfDocument from 'pdfkit'
import svgToPdf from 'svg-to-pdfkit'
import { type RenderedPage, PIXELS_PER_POINT } from './svg'

/** One page of the figure's size: vectors only, with a subset of the font embedded. */
export async function toPdf(
  { svg, width, height, font }: RenderedPage,
  title: string,
): Promise<Buffer> {
  const size = { width: width / PIXELS_PER_POINT, height: height / PIXELS_PER_POINT }
  const document = new PdfDocument({
    size: [size.width, size.height],
    margin: 0,
    font: font.path,
    info: { Title: title, Creator: 'Bankwise' },
  })
  document.registerFont(font.name, font.path)
  svgToPdf(document, svg, 0, 0, { ...size, fontCallback: () => font.name })
  document.end()
  return buffer(document)
}

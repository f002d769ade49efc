import { createTheme, type CSSVariablesResolver } from '@mantine/core'

export const FONT_FAMILY = 'Inter Variable, system-ui, sans-serif'

export const theme = createTheme({
  fontFamily: FONT_FAMILY,
  primaryColor: 'ocean',
  primaryShade: 7,
  colors: {
    ocean: [
      '#ecf5fb',
      '#d9eaf5',
      '#b0d3ea',
      '#84bbe0',
      '#5ca5d6',
      '#3b92cc',
      '#1c7cba',
      '#0b68a3',
      '#0b5c91',
      '#084a76',
    ],
  },
  defaultRadius: 'md',
  headings: { fontWeight: '620', sizes: { h1: { fontSize: '1.45rem' }, h2: { fontSize: '1rem' } } },
})

/** Mantine's own grey for secondary text is too faint to read. */
export const variables: CSSVariablesResolver = () => ({
  variables: {},
  light: { '--mantine-color-dimmed': '#5c6670', '--mantine-color-body': '#fff' },
  dark: {},
})

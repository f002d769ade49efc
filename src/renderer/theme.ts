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
  respectReducedMotion: true,
  components: {
    Modal: { defaultProps: { closeButtonProps: { 'aria-label': 'Close' } } },
    Select: { defaultProps: { clearButtonProps: { 'aria-label': 'Clear' } } },
    FileInput: { defaultProps: { clearButtonProps: { 'aria-label': 'Clear' } } },
    Notification: { defaultProps: { closeButtonProps: { 'aria-label': 'Dismiss' } } },
  },
  headings: { fontWeight: '620', sizes: { h1: { fontSize: '1.45rem' }, h2: { fontSize: '1rem' } } },
})

/** Mantine's own colours for secondary text, errors and links are too faint to read. */
export const variables: CSSVariablesResolver = () => ({
  variables: {},
  light: {
    '--mantine-color-dimmed': '#5c6670',
    '--mantine-color-placeholder': '#6b747d',
    '--mantine-color-error': '#b42318',
    '--mantine-color-body': '#fff',
    '--mantine-color-teal-light-color': '#066649',
    '--mantine-color-red-light-color': '#a61e1e',
    '--mantine-color-orange-light-color': '#a33c00',
    '--page': '#f8f9fa',
    '--shade': '#f1f3f5',
    '--chosen': '#ecf5fb',
    '--caution': '#a33c00',
  },
  dark: {
    '--mantine-color-text': '#dcdee1',
    '--mantine-color-dimmed': '#abb0b6',
    '--mantine-color-placeholder': '#9aa0a6',
    '--mantine-color-error': '#ffa8a8',
    '--mantine-color-anchor': '#84bbe0',
    '--page': '#1b1b1b',
    '--shade': '#303236',
    '--chosen': '#163145',
    '--caution': '#ffc078',
  },
})

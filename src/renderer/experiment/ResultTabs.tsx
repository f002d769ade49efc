import { Stack, Tabs } from '@mantine/core'
import type { ReactNode } from 'react'
import { useLocation } from 'wouter'
import { readKeptChoices } from '../useKept'

const TABS = {
  summary: 'Summary',
  layers: 'Layers',
  timeline: 'Timeline',
  dram: 'DRAM',
  settings: 'Settings',
} as const

export type ResultTab = keyof typeof TABS

/** Where a screen with these tabs is: `base` is its address without a tab. */
export interface TabAddress {
  readonly base: string
  readonly tab: ResultTab
}

/** An address that names no tab, or an unknown one, opens the summary. */
export function readTabAddress(base: string, tab: string | undefined): TabAddress {
  return {
    base,
    tab: tab !== undefined && Object.hasOwn(TABS, tab) ? (tab as ResultTab) : 'summary',
  }
}

/** The tabs of an experiment or a comparison. Each has its own address, and the choices made in one hold in all. */
export function ResultTabs({
  address: { base, tab },
  children,
}: {
  readonly address: TabAddress
  readonly children: ReactNode
}): ReactNode {
  const [, navigate] = useLocation()
  const open = (chosen: string | null): void => {
    if (chosen === tab) return
    navigate(chosen === 'summary' ? base : `${base}/${chosen}`, { state: readKeptChoices() })
  }
  return (
    <Tabs value={tab} onChange={open} keepMounted={false}>
      <Tabs.List mb="md" aria-label="Parts of the results">
        {Object.entries(TABS).map(([value, label]) => (
          <Tabs.Tab key={value} value={value}>
            {label}
          </Tabs.Tab>
        ))}
      </Tabs.List>
      <Tabs.Panel value={tab}>
        <Stack>{children}</Stack>
      </Tabs.Panel>
    </Tabs>
  )
}

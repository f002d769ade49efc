import { yaml } from '@codemirror/lang-yaml'
import { lintGutter, setDiagnostics } from '@codemirror/lint'
import { useComputedColorScheme } from '@mantine/core'
import {
  type ChangeSpec,
  EditorView,
  type Extension,
  getDefaultExtensions,
  keymap,
  Prec,
  StateEffect,
  Transaction,
} from '@uiw/react-codemirror'
import { type ReactNode, useEffectEvent, useLayoutEffect, useRef } from 'react'
import type { Verdict } from './useVerdict'

interface Props {
  readonly label: string
  readonly text: string
  readonly height: string
  readonly verdict: Verdict
  readonly onChange: (text: string) => void
}

/** The one replacement that turns a text into another. The cursor keeps its place around it. */
function findReplacement(before: string, after: string): ChangeSpec {
  const most = Math.min(before.length, after.length)
  let head = 0
  while (head < most && before[head] === after[head]) head++
  let tail = 0
  while (tail < most - head && before.at(-1 - tail) === after.at(-1 - tail)) tail++
  return { from: head, to: before.length - tail, insert: after.slice(head, after.length - tail) }
}

function createExtensions(label: string, height: string, theme: 'light' | 'dark'): Extension[] {
  return [
    getDefaultExtensions({ theme, indentWithTab: false }),
    yaml(),
    lintGutter(),
    EditorView.lineWrapping,
    EditorView.theme({ '&': { height } }),
    EditorView.contentAttributes.of({ 'aria-label': label, tabindex: '0' }),
    // Ctrl+Enter is the screen's, and must not add a line on its way there.
    Prec.highest(keymap.of([{ key: 'Mod-Enter', run: () => true }])),
  ]
}

/**
 * YAML to edit, with the line of any fault marked. Tab leaves it, as it does any other field.
 * It shows `text` in the frame in which that changes. The library's own component waits for a pause
 * in typing and may then write an old text back, so it is not used.
 */
export default function YamlPane({
  label,
  text,
  height,
  verdict: { line, fault },
  onChange,
}: Props): ReactNode {
  const parent = useRef<HTMLDivElement>(null)
  const editor = useRef<EditorView>(null)
  const theme = useComputedColorScheme()
  const report = useEffectEvent(onChange)
  useLayoutEffect(() => {
    const view = new EditorView({ parent: parent.current! })
    editor.current = view
    return () => view.destroy()
  }, [])
  useLayoutEffect(() => {
    const listener = EditorView.updateListener.of(({ transactions, state }) => {
      if (transactions.some((each) => each.docChanged && !each.annotation(Transaction.remote)))
        report(state.doc.toString())
    })
    const extensions = [createExtensions(label, height, theme), listener]
    editor.current!.dispatch({ effects: StateEffect.reconfigure.of(extensions) })
  }, [label, height, theme])
  useLayoutEffect(() => {
    const view = editor.current!
    const shown = view.state.doc.toString()
    const wanted = text.replace(/\r\n?/g, '\n')
    if (shown === wanted) return
    view.dispatch({
      changes: findReplacement(shown, wanted),
      annotations: [Transaction.remote.of(true), Transaction.addToHistory.of(false)],
    })
  })
  useLayoutEffect(() => {
    const view = editor.current!
    const { doc } = view.state
    const { from, to } = doc.line(Math.min(doc.lines, line ?? 1))
    view.dispatch(
      setDiagnostics(view.state, fault ? [{ from, to, severity: 'error', message: fault }] : []),
    )
  }, [line, fault, text, theme, height])
  return <div ref={parent} className="editor" />
}

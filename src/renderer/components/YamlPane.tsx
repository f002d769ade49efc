import { yaml } from '@codemirror/lang-yaml'
import { lintGutter, setDiagnostics } from '@codemirror/lint'
import { useComputedColorScheme } from '@mantine/core'
import CodeMirror, { EditorView } from '@uiw/react-codemirror'
import { type ReactNode, useEffect, useMemo, useState } from 'react'
import type { Verdict } from './useVerdict'

interface Props {
  readonly label: string
  readonly text: string
  readonly height: string
  readonly verdict: Verdict
  readonly onChange: (text: string) => void
}

/** YAML to edit, with the line of any fault marked. Tab leaves it, as it does any other field. */
export default function YamlPane({
  label,
  text,
  height,
  verdict: { line, fault },
  onChange,
}: Props): ReactNode {
  const [view, setView] = useState<EditorView>()
  const extensions = useMemo(
    () => [
      yaml(),
      lintGutter(),
      EditorView.lineWrapping,
      EditorView.contentAttributes.of({ 'aria-label': label, tabindex: '0' }),
    ],
    [label],
  )
  useEffect(() => {
    if (!view) return
    const { doc } = view.state
    const { from, to } = doc.line(Math.min(doc.lines, line ?? 1))
    view.dispatch(
      setDiagnostics(view.state, fault ? [{ from, to, severity: 'error', message: fault }] : []),
    )
  }, [view, line, fault])
  return (
    <CodeMirror
      className="editor"
      theme={useComputedColorScheme()}
      height={height}
      indentWithTab={false}
      value={text}
      extensions={extensions}
      onChange={onChange}
      onCreateEditor={setView}
    />
  )
}

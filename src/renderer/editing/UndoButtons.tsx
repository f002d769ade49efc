import { IconArrowBackUp, IconArrowForwardUp } from '@tabler/icons-react'
import type { ReactNode } from 'react'
import { IconButton } from '../components/IconButton'
import { stepHistory, useNextChange } from '../undo'

/** The screen's Undo and Redo. */
export function UndoButtons(): ReactNode {
  return (
    <>
      <IconButton
        label="Undo the last edit"
        icon={IconArrowBackUp}
        disabled={useNextChange('undo') === undefined}
        onClick={() => stepHistory('undo')}
      />
      <IconButton
        label="Redo the edit"
        icon={IconArrowForwardUp}
        disabled={useNextChange('redo') === undefined}
        onClick={() => stepHistory('redo')}
      />
    </>
  )
}

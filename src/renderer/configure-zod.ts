import { z } from 'zod'

// The page's security policy forbids the `eval` that zod would try. Import this before any schema.
z.config({ jitless: true })
